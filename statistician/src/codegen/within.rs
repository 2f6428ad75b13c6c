//! A book within another. The other's types go into the module `outer`, and plain code finds the
//! message in its records.

use std::collections::BTreeSet;

use statistician_syntax::ParsedField;
use statistician_syntax::value::ValueType;

use super::rules::allowed;
use super::spelling::{identifier, is_optional, literal};
use super::types::{PLAIN_DERIVE, Types};

/// Finds text in JSON as a path of the command does.
const JSON_TEXT: &str = r#"
fn json_text<'j>(json: &'j statistician::serde_json::Value, path: &str) -> Option<&'j str> {
    let (first, rest) = path.split_once('.').unwrap_or((path, ""));
    match (json.as_array(), first.parse::<usize>()) {
        (Some(items), Ok(index)) => json_text(items.get(index)?, rest),
        (Some(items), Err(_)) => items.iter().find_map(|item| json_text(item, path)),
        (None, _) if path.is_empty() => json.as_str(),
        // A key may have dots of its own, and the longest is meant.
        (None, _) => {
            let ends = path.match_indices('.').map(|dot| dot.0).chain([path.len()]);
            let end = ends.rev().find(|end| json.get(&path[..*end]).is_some())?;
            json_text(&json[&path[..end]], path.get(end + 1..).unwrap_or(""))
        }
    }
}
"#;

/// The types of a book, and of those that it is within.
pub(super) struct Module<'b> {
    pub types: Types<'b>,
    pub outer: Option<Box<Outer<'b>>>,
}

pub(super) struct Outer<'b> {
    pub module: Module<'b>,
    /// The fields that may hold the message, each with the paths within it. An empty path is the
    /// field itself. With no fields, the message is the record's text.
    pub messages: Vec<(&'b str, Vec<&'b str>)>,
}

impl Module<'_> {
    pub fn features(&self) -> BTreeSet<&'static str> {
        let outer = self.outer.iter().flat_map(|outer| outer.module.features());
        self.types.features().into_iter().chain(outer).collect()
    }

    pub fn write(&self) -> String {
        let Some(outer) = &self.outer else { return self.types.write() };
        let record = format!("outer::{}", outer.module.whole());
        let mut bodies = Vec::new();
        for (field, paths) in &outer.messages {
            outer.module.texts("outer::", "record", field, paths, &mut bodies);
        }
        let name = |index: usize| {
            if index == 0 { "message".into() } else { format!("message{}", index + 1) }
        };
        let function = |(index, body): (usize, &String)| {
            format!("\nfn {}(record: &{record}) -> Option<&str> {{\n    {body}\n}}\n", name(index))
        };
        let functions: String = bodies.iter().enumerate().map(function).collect();
        let others: String =
            (1..bodies.len()).map(|at| format!(".or_else(|| {}(&outer))", name(at))).collect();
        let (body, conversion) = match bodies.is_empty() {
            true => ("map(|outer| Self { outer, event: Event::parse(text).ok() })", String::new()),
            false => (
                "map(Self::from)",
                format!(
                    "\nimpl From<{record}> for Entry {{\n    fn from(outer: {record}) -> Self {{\n        \
                 let event = message(&outer){others}.and_then(|text| Event::parse(text).ok());\n        \
                 Self {{ outer, event }}\n    }}\n}}\n"
                ),
            ),
        };
        let helper = if functions.contains("json_text(") { JSON_TEXT } else { "" };
        let allowance =
            if outer.module.outer.is_some() { "#[allow(clippy::module_inception)]\n" } else { "" };
        let indented =
            |line: &str| if line.is_empty() { "\n".into() } else { format!("    {line}\n") };
        format!(
            "{}\n/// A record of the other book, and the kind that takes its message, if one does.\n\
             {PLAIN_DERIVE}pub struct Entry {{\n    pub outer: {record},\n    pub event: Option<Event>,\n}}\n\n\
             impl Entry {{\n    pub fn parse(text: &str) -> Result<Self, statistician::Mismatch> {{\n        \
             {record}::parse(text).{body}\n    }}\n}}\n{conversion}{functions}{helper}\n{allowance}pub mod outer {{\n{}}}\n",
            self.types.write(),
            outer.module.write().lines().map(indented).collect::<String>()
        )
    }

    /// The type of its whole records.
    fn whole(&self) -> &'static str {
        if self.outer.is_some() || self.types.envelope.is_some() { "Entry" } else { "Event" }
    }

    /// Adds the expressions for the text at these paths of a field of `record`, from the first choice on.
    fn texts(
        &self,
        module: &str,
        record: &str,
        name: &str,
        paths: &[&str],
        bodies: &mut Vec<String>,
    ) {
        let names =
            self.types.fields().into_iter().map(|field| &*field.name).collect::<BTreeSet<_>>();
        let is_it = |field: &&ParsedField| {
            field.name == name || !names.contains(name) && field.name == allowed(name, &[].into())
        };
        let event = match (&self.outer, self.types.message()) {
            (Some(_), _) => format!("{record}.event.as_ref()?"),
            (None, Some((message, true))) => {
                format!("{record}.{}.as_ref()?", identifier(&message.name))
            }
            (None, Some((message, false))) => format!("&{record}.{}", identifier(&message.name)),
            (None, None) if record.contains('.') => format!("&{record}"),
            (None, None) => record.into(),
        };
        let arm = |(variant, kind): &(String, statistician_syntax::ParsedKind)| {
            let field = kind.fields.iter().find(is_it)?;
            let text = any_text("value", field, paths)?;
            Some(format!(
                "        {module}Event::{variant} {{ {}: value, .. }} => {text},\n",
                identifier(&field.name)
            ))
        };
        let arms: Vec<_> = self.types.kinds.iter().filter_map(arm).collect();
        let rest = if arms.len() < self.types.kinds.len() { "        _ => None,\n" } else { "" };
        bodies.extend(
            (!arms.is_empty()).then(|| format!("match {event} {{\n{}{rest}    }}", arms.concat())),
        );
        let message = self.types.message().map(|message| &message.0.name);
        let header = self.types.envelope.iter().flat_map(|it| &it.fields).find(is_it);
        if let Some(field) = header.filter(|field| Some(&field.name) != message) {
            bodies.extend(any_text(&format!("{record}.{}", identifier(&field.name)), field, paths));
        }
        if let Some(outer) = &self.outer {
            outer.module.texts(
                &format!("{module}outer::"),
                &format!("{record}.outer"),
                name,
                paths,
                bodies,
            );
        }
    }
}

/// An `Option<&str>`: the text at the first of these paths within `place` that has any.
fn any_text(place: &str, field: &ParsedField, paths: &[&str]) -> Option<String> {
    let place = if is_optional(field) { format!("{place}.as_ref()?") } else { place.into() };
    let ty = field.ty.value_type();
    match paths {
        [path] => text(&place, &ty, field, path, &literal(path)),
        _ => {
            let all: Vec<_> = paths.iter().map(|path| literal(path)).collect();
            let each = text(&place, &ty, field, paths.first()?, "key")?;
            Some(format!("[{}].into_iter().find_map(|key| {each})", all.join(", ")))
        }
    }
}

/// The same for one path, which is `written` so in the code.
fn text(
    place: &str,
    ty: &ValueType,
    field: &ParsedField,
    path: &str,
    written: &str,
) -> Option<String> {
    let (first, rest) = path.split_once('.').unwrap_or((path, ""));
    match ty {
        ValueType::Text { .. } => path.is_empty().then(|| format!("Some({place}.as_str())")),
        ValueType::Pairs => Some(format!("{place}.get({written})")),
        ValueType::Json if place.contains('.') && !place.ends_with('?') => {
            Some(format!("json_text(&{place}, {written})"))
        }
        ValueType::Json => Some(format!("json_text({place}, {written})")),
        ValueType::Record(_) => {
            let inner = field.inner_fields().iter().find(|inner| inner.name == first)?;
            any_text(&format!("{place}.{}", identifier(first)), inner, &[rest])
        }
        ValueType::List { item, items_may_be_missing } => {
            let present = if *items_may_be_missing { ".as_ref()?" } else { "" };
            match first.parse::<usize>() {
                Ok(index) => text(
                    &format!("{place}.get({index})?{present}"),
                    item,
                    field,
                    rest,
                    &literal(rest),
                ),
                Err(_) => {
                    let each = text(&format!("item{present}"), item, field, path, written)?;
                    Some(format!("{place}.iter().find_map(|item| {each})"))
                }
            }
        }
        ValueType::Integer(_)
        | ValueType::F32
        | ValueType::F64
        | ValueType::Size
        | ValueType::Duration => None,
        ValueType::Bool | ValueType::Ip | ValueType::Time(_) | ValueType::Rust(_) => None,
    }
}
