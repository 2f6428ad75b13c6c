//! What is kept of a group's records, and the figures that can be read from that.

use crate::filter::Type;
use crate::filter::expression::{Compiler, Expr, Form, Node, Program, Scope, Typed, parser};
use crate::filter::{FilterError, Now};
use crate::query::diagnosis::Purpose;
use crate::query::figures::{OF_SUMMARY, Role};
use crate::query::selection::Selection;
use crate::schema::FieldType;
use statistician_syntax::caret::quote;
use statistician_syntax::spelling;

/// How the values of an expression are added up.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Passing,
    Summary,
    Distinct,
    First,
    Last,
    Least,
    Greatest,
}

pub struct Measure {
    pub method: Method,
    pub program: Program,
    /// Whether the values that it could not read have a column, and so need no warning.
    pub shows_missing: bool,
}

/// A figure that needs no arithmetic, with the index of its measure if it has one.
#[derive(Clone, Copy, PartialEq)]
pub struct Aggregate {
    pub role: Role,
    pub measure: Option<usize>,
}

/// To an expression, a group is a record whose fields are its keys and then its aggregates.
pub struct GroupScope {
    pub selection: Selection,
    /// The name and the text of each key, and its type.
    pub keys: Vec<(String, String, Type)>,
    pub measures: Vec<Measure>,
    pub aggregates: Vec<Aggregate>,
    /// The figures that need no brackets, such as `count`, or `p90` under `--of`.
    pub bare: Vec<(&'static str, Aggregate)>,
    /// The names that `as` has given to figures.
    pub aliases: Vec<(String, Expr)>,
    pub purpose: Purpose,
    pub time_type: Type,
}

impl GroupScope {
    pub fn measure(&mut self, method: Method, program: Program) -> usize {
        let known = self
            .measures
            .iter()
            .position(|it| it.method == method && it.program.text == program.text);
        known.unwrap_or_else(|| {
            self.measures.push(Measure { method, program, shows_missing: false });
            self.measures.len() - 1
        })
    }

    /// Where an aggregate stands among the fields of a group.
    pub fn field(&mut self, aggregate: Aggregate) -> usize {
        let known = self.aggregates.iter().position(|known| *known == aggregate);
        self.aggregates.extend(known.is_none().then_some(aggregate));
        self.keys.len() + known.unwrap_or(self.aggregates.len() - 1)
    }

    pub fn compile(&mut self, expr: &Expr) -> Result<Program, FilterError> {
        let (now, expr): (Now, _) =
            (self.selection.fields().now.clone(), expr.substituted(&self.aliases)?);
        Compiler::new(self, &now).program(&expr)
    }

    fn typed(&mut self, aggregate: Aggregate) -> Typed {
        let argument =
            aggregate.measure.map_or(Type::Open, |at| self.measures[at].program.shared_type());
        let ty = match (aggregate.role, argument) {
            (Role::Count | Role::Missing | Role::Distinct, _) => Type::Declared(FieldType::U64),
            (Role::Rate, _) => Type::Ratio,
            (Role::Start | Role::End, _) => self.time_type,
            (Role::First | Role::Last, _) => argument,
            (_, Type::Column | Type::Declared(FieldType::Text)) => Type::Open,
            (_, Type::Declared(FieldType::F32 | FieldType::F64)) => Type::Declared(FieldType::I64),
            _ => argument,
        };
        Typed { node: Node::Field(self.field(aggregate)), ty }
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Result<Option<Aggregate>, FilterError> {
        let (role, method) = match name {
            "count" if arguments.is_empty() => {
                return Ok(Some(Aggregate { role: Role::Count, measure: None }));
            }
            "count" => (Role::Count, Method::Passing),
            "rate" => (Role::Rate, Method::Passing),
            "distinct" => (Role::Distinct, Method::Distinct),
            "first" => (Role::First, Method::First),
            "last" => (Role::Last, Method::Last),
            "min" => (Role::Min, Method::Least),
            "max" => (Role::Max, Method::Greatest),
            _ if let Some(role) = summary_role(name) => (role, Method::Summary),
            _ => return Ok(None),
        };
        let [argument] = arguments else {
            let example = if method == Method::Passing { "status>=500" } else { "took" };
            return Err(FilterError::new(
                format!("`{name}` takes one argument"),
                format!("write `{name}({example})`"),
            ));
        };
        if method == Method::Passing {
            parser::as_test(argument.clone())?;
        }
        let program = self.selection.compile(argument, self.purpose)?;
        let may_be_number = |ty: &Type| match ty {
            Type::Declared(ty) => ty.is_number() || *ty == FieldType::Text,
            Type::Open | Type::Column | Type::Ratio => true,
            Type::Level | Type::Absent => false,
        };
        if method == Method::Summary && !program.types.iter().any(may_be_number) {
            let message = format!(
                "`{name}` needs a number, a duration or a size, and {} is none",
                quote(argument.text())
            );
            return Err(argument.blame(FilterError::new(
                message,
                "`min`, `max`, `first`, `last` and `distinct` take any value",
            )));
        }
        Ok(Some(Aggregate { role, measure: Some(self.measure(method, program)) }))
    }

    fn unknown(&self, name: &str) -> FilterError {
        let keys = self.keys.iter().map(|key| &*key.0);
        let known =
            keys.chain(self.bare.iter().map(|it| it.0)).chain(self.aliases.iter().map(|it| &*it.0));
        let help = match spelling::nearest(name, known) {
            Some(near) => format!("did you mean `{near}`?"),
            None if summary_role(name).is_some() || ["rate", "distinct"].contains(&name) => {
                format!(
                    "say of what, as in `{name}({})`",
                    if name == "rate" { "status>=500" } else { "took" }
                )
            }
            None => format!(
                "group by it, or write a figure of it, such as `max({name})` or `first({name})`"
            ),
        };
        FilterError::new(format!("{} is no key and no figure", quote(name)), help)
    }
}

/// `p95` and `p99.9` are among them.
fn summary_role(name: &str) -> Option<Role> {
    let digits =
        name.strip_prefix('p').filter(|it| it.starts_with(|first: char| first.is_ascii_digit()));
    let quantile = digits.and_then(|it| format!("{it}e-2").parse().ok()).filter(|it| *it <= 1.0);
    let named = OF_SUMMARY.iter().find(|figure| figure.0 == name).map(|figure| figure.1);
    named.or(quantile.or((name == "median").then_some(0.5)).map(Role::Quantile))
}

impl Scope for GroupScope {
    fn kind_count(&self) -> usize {
        1
    }

    fn resolve(&mut self, expr: &Expr) -> Result<Option<Vec<Typed>>, FilterError> {
        let (text, is_name) = (expr.text(), matches!(expr.form, Form::Name));
        let bare = |name: &str| self.bare.iter().find(|it| is_name && it.0 == name).map(|it| it.1);
        let quantile =
            || Some(Aggregate { role: summary_role(text).filter(|_| is_name)?, ..bare("sum")? });
        // A key that has the name of a figure is written as in `group.count`.
        let key = text.strip_prefix("group.").unwrap_or(text);
        let aggregate = match (bare(text).or_else(quantile), &expr.form) {
            (Some(aggregate), _) => Some(aggregate),
            _ if let Some(at) = self
                .keys
                .iter()
                .position(|it| [text, key].iter().any(|name| it.0 == *name || it.1 == *name)) =>
            {
                return Ok(Some(vec![Typed { node: Node::Field(at), ty: self.keys[at].2 }]));
            }
            (None, Form::Call(name, arguments)) => self.call(name, arguments)?,
            (None, Form::Name) => return Err(self.unknown(text)),
            (None, _) => None,
        };
        Ok(aggregate.map(|aggregate| vec![self.typed(aggregate)]))
    }
}
