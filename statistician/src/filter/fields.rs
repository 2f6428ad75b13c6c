//! What names stand for in the records of some kinds.

use std::sync::Arc;

use jiff::tz::TimeZone;
use statistician_syntax::spelling;

use super::error::FilterError;
use super::expression::{Compiler, Expr, Form, Node, Program, Scope, Typed, parser};
use super::moment::Now;
use super::path::unknown;
use super::test::Type;
use crate::book::{CommonFields, FieldPath};
use crate::schema::{FieldType, Kind, Value};

/// The fields that every record has. The last four need its line and its book.
pub(crate) const BUILT_IN: [&str; 8] =
    ["_kind", "_time", "_level", "_message", "_text", "_line", "_file", "_format"];

#[derive(Clone, Debug)]
pub(crate) struct Fields {
    pub kinds: Vec<Kind>,
    pub is_chosen: Vec<bool>,
    /// The stock format of each kind, where they are those of a book.
    formats: Option<Vec<Option<&'static str>>>,
    /// The fields that a search for a rule has added, which no record need have.
    extracted: Vec<String>,
    pub common: Arc<CommonFields>,
    pub now: Now,
    /// The names that `as` has given.
    pub aliases: Vec<(String, Expr)>,
}

impl Fields {
    pub fn of_kinds(kinds: &[Kind], zone: TimeZone) -> Self {
        Self {
            kinds: kinds.to_vec(),
            is_chosen: vec![true; kinds.len()],
            formats: None,
            extracted: Vec::new(),
            common: CommonFields::of_kinds(kinds, zone.clone()).into(),
            now: Now::new(zone),
            aliases: Vec::new(),
        }
    }

    /// Headings give no records, and so are not chosen.
    #[cfg(feature = "query")]
    pub fn of_book(book: &crate::book::Book) -> Self {
        let indices = || 0..book.kinds().len();
        Self {
            is_chosen: indices().map(|kind| !book.is_heading(kind)).collect(),
            formats: Some(indices().map(|kind| book.format_of(kind)).collect()),
            extracted: book.extracted_names().map(String::from).collect(),
            common: CommonFields::new(book).into(),
            ..Self::of_kinds(book.kinds(), book.time_zone())
        }
    }

    pub fn chosen(&self) -> impl Iterator<Item = (usize, &Kind)> + Clone {
        self.kinds.iter().enumerate().filter(|(index, _)| self.is_chosen[*index])
    }

    /// Whether a path starts with a field that a rule declares.
    pub fn is_explicit_path(&self, path: &str) -> bool {
        let has_it = |kind: &Kind| FieldPath::new(kind, path).is_some_and(|it| !it.is_column);
        path == "_kind" || self.chosen().any(|(_, kind)| has_it(kind))
    }

    /// Reads the text of `whole` as an expression or, where it is none, as a key with odd characters.
    pub fn parse_value(&self, whole: &Expr) -> Result<Expr, FilterError> {
        let text = whole.text();
        if self.chosen().any(|(_, kind)| kind.names().position(text).is_some()) {
            return Ok(whole.clone());
        }
        let is_words = || text.chars().all(|it| it.is_alphanumeric() || " _.-".contains(it));
        let may_be_key = || {
            self.is_explicit_path(text)
                || !text.is_empty()
                    && !text.contains([' ', '(', ')', '"', '\''])
                    && !text.ends_with(['+', '*', '/'])
                || is_words() && text.split(' ').all(|word| !["", "-", "as", "not"].contains(&word))
        };
        parser::value(whole)
            .or_else(|error| if may_be_key() { Ok(whole.clone()) } else { Err(error) })
    }

    pub fn compile(&self, expr: &Expr) -> Result<Program, FilterError> {
        let is_alias = |name: &str, meaning: &Expr| {
            !meaning.has_name(name)
                && self.chosen().all(|(_, kind)| kind.names().position(name).is_none())
        };
        let aliases: Vec<_> =
            self.aliases.iter().filter(|it| is_alias(&it.0, &it.1)).cloned().collect();
        Compiler::new(&mut &*self, &self.now).program(&expr.substituted(&aliases)?)
    }

    fn built_in(&self) -> &[&str] {
        if self.formats.is_some() { &BUILT_IN } else { &BUILT_IN[..4] }
    }

    fn in_kind(&self, index: usize, name: &str) -> Option<Typed> {
        let kind = &self.kinds[index];
        let paths = match self.formats {
            Some(_) if !BUILT_IN.contains(&name) => FieldPath::all_for(kind, name),
            _ => FieldPath::new(kind, name).into_iter().collect(),
        };
        let ty = match paths.first() {
            None => return None,
            Some(path) if path.is_column => Type::Column,
            Some(path) => path.item_type().map_or(Type::Open, Type::Declared),
        };
        let node = |path: FieldPath| match path.is_whole_field() {
            true => Node::Field(path.field()),
            false => Node::Path(path),
        };
        Some(Typed { node: Node::first_of(paths.into_iter().map(node).collect()), ty })
    }

    pub fn built_in_field(&self, index: usize, name: &str) -> Option<Typed> {
        let (common, text) = (self.common.clone(), Type::Declared(FieldType::Text));
        let constant = |text: Option<&str>| Node::Constant(Value::from(text).into_owned());
        let (node, ty) = match name {
            _ if !self.built_in().contains(&name) => return None,
            "_kind" => (constant(Some(self.kinds[index].name())), text),
            "_time" if common.may_have_time(index) => {
                let ty = common.time_field(index).map_or(FieldType::Timestamp, |field| field.1);
                (Node::Time(common), Type::Declared(ty))
            }
            "_level" => (Node::Level(common), Type::Level),
            "_message" => (Node::Message(common), text),
            "_text" => (Node::Text, text),
            "_line" => (Node::Line, Type::Declared(FieldType::U64)),
            "_file" => (Node::File, text),
            "_format" => (constant(self.formats.as_ref()?[index]), text),
            _ => return None,
        };
        Some(Typed { node, ty })
    }

    pub fn no_time() -> FilterError {
        let help = "give the stamp a type in the rule, as in `<time:time(%F %T)>`, \
                    or name the field that has it with --time-field";
        FilterError::new("there is no time field", help)
    }
}

impl Scope for &Fields {
    fn kind_count(&self) -> usize {
        self.kinds.len()
    }

    fn resolve(&mut self, expr: &Expr) -> Result<Option<Vec<Typed>>, FilterError> {
        let (Form::Name, name) = (&expr.form, expr.text()) else { return Ok(None) };
        let in_each = |find: &dyn Fn(usize) -> Option<Typed>| -> Vec<Option<Typed>> {
            (0..self.kinds.len()).map(|at| self.is_chosen[at].then(|| find(at)).flatten()).collect()
        };
        let mut found = in_each(&|index| self.in_kind(index, name));
        // A field of the user's own goes first. A container's time stands for `_time` in its own logs.
        if name == "_time" || found.iter().all(Option::is_none) {
            found = in_each(&|at| self.in_kind(at, name).or_else(|| self.built_in_field(at, name)));
        }
        if found.iter().any(Option::is_some) {
            return Ok(Some(found.into_iter().map(|it| it.unwrap_or(Typed::ABSENT)).collect()));
        } else if name == "_time" {
            return Err(Fields::no_time());
        }
        let aliases = self.aliases.iter().map(|alias| &*alias.0);
        let others: Vec<&str> = self.built_in().iter().copied().chain(aliases).collect();
        Err(unknown(&self.chosen().map(|kind| kind.1).collect::<Vec<_>>(), &others, name))
    }

    fn is_explicit(&self, path: &str) -> bool {
        self.is_explicit_path(path)
    }

    fn is_extracted(&self, name: &str) -> bool {
        self.extracted.iter().any(|known| known == name)
    }

    fn has_several_formats(&self) -> bool {
        self.formats.as_ref().is_some_and(|all| all.iter().any(|format| *format != all[0]))
    }

    fn check_equality(&self, name: &str, value: &str) -> Result<(), FilterError> {
        let names = || self.kinds.iter().map(Kind::name);
        let is_own = self.chosen().any(|(_, kind)| kind.names().position(name).is_some());
        if name != "_kind" || is_own || names().any(|known| known == value) {
            return Ok(());
        }
        let help = spelling::advice(value, names(), "kinds");
        Err(FilterError::new(format!("there is no kind `{value}`"), help))
    }
}
