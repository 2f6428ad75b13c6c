//! What headings, details and columns add to the kinds of a book.

use std::sync::Arc;

use statistician_syntax::{caret, spelling};

use super::assemble::assemble;
use super::loaded::{Book, Columns, Shape, Shapes};
use super::outline::{KindOutline, Located, Outline};
use crate::rules::{Fault, RuleSet};
use crate::schema::{Field, FieldType, Kind, Value};

/// The one kind of a table.
pub(super) const ROW: &str = "Row";

impl Book {
    /// Gives each kind the fields that other lines than its own fill.
    pub(super) fn shaped(mut self) -> Result<Self, Vec<Fault>> {
        let outline = self.outline.clone();
        if outline.table.is_some() {
            return self.with_typed_columns();
        } else if !outline.kinds.iter().any(KindOutline::has_context) {
            return Ok(self);
        }
        let (header, mut faults) = (self.envelope_fields.len(), Vec::new());
        let (mut headings, mut heading_rules) = (Vec::new(), Vec::new());
        for (index, written) in outline.kinds.iter().enumerate().filter(|kind| kind.1.is_heading) {
            for field in &self.kinds[index].fields()[header..] {
                faults
                    .extend(add_field(&mut headings, field).err().map(|it| written.name.blame(it)));
            }
        }
        for (rule, (kind, _)) in self.rules.compiled().iter().zip(&self.kind_of_rule) {
            heading_rules.extend(outline.kinds[*kind].is_heading.then(|| rule.clone()));
        }
        let mut shapes = Vec::new();
        for (written, kind) in outline.kinds.iter().zip(&mut self.kinds) {
            let led_by = if written.is_heading { &[][..] } else { &headings };
            match shape(&outline, written, kind.fields().split_at(header), led_by) {
                Ok((shape, fields)) => {
                    *kind = Kind::of_fields(kind.name(), fields);
                    shapes.push(shape);
                }
                Err(own) => faults.extend(own),
            }
        }
        let heading_rules = RuleSet::of(heading_rules);
        self.shapes = Some(Arc::new(Shapes { kinds: shapes, headings, heading_rules }));
        if faults.is_empty() { Ok(self) } else { Err(faults) }
    }

    fn with_typed_columns(mut self) -> Result<Self, Vec<Fault>> {
        let (mut types, mut faults) = (Vec::new(), Vec::new());
        for (name, ty) in &self.outline.columns {
            match cell_book(&self.outline, Some(ty)) {
                Ok(book) => types.push((name.clone(), Some(Arc::new(book)))),
                Err(own) => faults.extend(own),
            }
        }
        let mut text = cell_book(&self.outline, None)?.kinds[0].fields()[0].clone();
        text.is_untyped = true;
        self.set_columns(Columns { types, text, is_wanted: Vec::new() });
        if faults.is_empty() { Ok(self) } else { Err(faults) }
    }

    pub(super) fn set_columns(&mut self, columns: Columns) {
        let field = |(name, ty): &(String, Option<Arc<Book>>)| {
            ty.as_ref()
                .map_or(&columns.text, |book| &book.kinds[0].fields()[0])
                .renamed(name)
                .optional_if(true)
        };
        self.kinds = vec![Kind::of_fields(ROW, columns.types.iter().map(field).collect())];
        self.columns = Some(columns.into());
    }
}

/// Compiles rules that stand beside a book's own.
fn compile(outline: Outline) -> Result<Book, Vec<Fault>> {
    let mut assembly = assemble(&outline);
    assembly.faults.iter_mut().for_each(|fault| fault.rule = None);
    if assembly.faults.is_empty() {
        Ok(Book::new(outline, &assembly))
    } else {
        Err(assembly.faults)
    }
}

/// The book whose one rule reads a cell of this type.
pub(super) fn cell_book(outline: &Outline, ty: Option<&Located>) -> Result<Book, Vec<Fault>> {
    let text = ty.map_or("<cell>".into(), |ty| format!("<cell:{}>", ty.text));
    let rule = Located { text, line: ty.map_or(0, |ty| ty.line) };
    let book = compile(outline.of_rules(std::slice::from_ref(&rule)))?;
    match book.kinds[0].fields() {
        [_] => Ok(book),
        _ => Err(vec![
            rule.blame(Fault::new("a column has one type").help("write it as in `pid = \"u32\"`")),
        ]),
    }
}

/// A kind's shape and all its fields, given those of the envelope and its own.
fn shape(
    outline: &Outline,
    written: &KindOutline,
    (header, own): (&[Field], &[Field]),
    headings: &[Field],
) -> Result<(Shape, Vec<Field>), Vec<Fault>> {
    let at_name = |fault: Fault| vec![written.name.blame(fault)];
    if written.is_heading
        && !(written.details.is_empty() && written.carry.is_empty() && written.collect.is_empty())
    {
        let fault =
            Fault::new("a heading gives no record, so it has no `details`, `carry` or `collect`");
        return Err(at_name(fault.help("make each further line a heading of its own")));
    }
    let is_collected = |field: &Field| written.collect.iter().any(|name| name.text == field.name());
    let collected =
        |field: &Field| if is_collected(field) { field.listed() } else { field.clone() };
    let mut fields: Vec<Field> = own.iter().map(collected).collect();
    let details = (!written.details.is_empty())
        .then(|| compile(outline.of_rules(&written.details)))
        .transpose()?;
    for (kind, rule) in details.iter().flat_map(|book| &book.kinds).zip(&written.details) {
        for field in kind.fields() {
            add_field(&mut fields, &collected(field)).map_err(|fault| vec![rule.blame(fault)])?;
        }
    }
    // What a detail gives never takes away a value of the first line.
    own.iter()
        .zip(&mut fields)
        .for_each(|(own, field)| *field = field.optional_if(own.is_optional()));
    for flag in fields.iter_mut().filter(|field| field.is_flag) {
        *flag = flag.optional_if(false);
    }
    let lead = [header, headings].concat();
    if let Some(field) = fields.iter().find(|own| lead.iter().any(|it| it.name() == own.name())) {
        let fault = Fault::new(format_args!(
            "`{}` is also a field of a heading or of the envelope",
            field.name()
        ));
        return Err(at_name(fault.help("rename one of them")));
    }
    for name in written.carry.iter().chain(&written.collect) {
        if fields.iter().all(|field| field.name() != name.text) {
            let fault = Fault::new(format_args!(
                "`{}` has no field {}",
                written.name.text,
                caret::quote(&name.text)
            ));
            let advice = spelling::advice(&name.text, fields.iter().map(Field::name), "fields");
            return Err(vec![name.blame(fault.help(&advice))]);
        }
    }
    let is_wrapped = |at: &usize| is_collected(&own[*at]) && own[*at].item_type().is_none();
    let shape = Shape {
        gap: headings.len(),
        wrapped: (0..own.len()).filter(is_wrapped).collect(),
        blanks: fields[own.len()..].iter().map(blank).collect(),
        details,
    };
    Ok((shape, [lead, fields].concat()))
}

/// What a field holds while it has no value.
pub(super) fn blank(field: &Field) -> Value<'static> {
    if field.field_type() == FieldType::List {
        Value::List(Vec::new())
    } else {
        (field.is_flag && !field.is_optional()).then_some(false).into()
    }
}

/// Adds an optional field, unless one of its name and type is there.
fn add_field(fields: &mut Vec<Field>, field: &Field) -> Result<(), Fault> {
    let Some(known) = fields.iter_mut().find(|known| known.name() == field.name()) else {
        fields.push(field.optional_if(true));
        return Ok(());
    };
    let type_of = |it: &Field| {
        it.item_type().map_or(it.field_type().to_string(), |item| format!("a list of {item}"))
    };
    let shared = known.shared_with(field).ok_or_else(|| {
        let (name, here, before) = (field.name(), type_of(field), type_of(known));
        Fault::new(format_args!("`{name}` is {here} here, but {before} before"))
            .help("a field has one type: write it in each heading or detail that has the field")
    })?;
    *known = shared;
    Ok(())
}
