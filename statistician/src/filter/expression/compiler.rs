//! Checks an expression against all kinds at once, since a name may have another type in each.

use std::ops::Range;

use statistician_syntax::caret::quote;

use super::amount::Operation;
use super::functions::{Function, misuse};
use super::node::Node;
use super::parser::as_test;
use super::program::{Probe, Program};
use super::tree::{Expr, Form, Right};
use crate::filter::error::FilterError;
use crate::filter::moment::Now;
use crate::filter::test::{Sign, Type, Written};
use crate::schema::{FieldType, Value};

const BOOL: Type = Type::Declared(FieldType::Bool);

/// One for each kind.
type Compiled = Result<Vec<Typed>, FilterError>;

#[derive(Clone)]
pub(crate) struct Typed {
    pub node: Node,
    pub ty: Type,
}

/// Gives names their meaning: the fields of records, or the keys and figures of groups.
pub(crate) trait Scope {
    fn kind_count(&self) -> usize;

    /// What an expression is in each kind, unless it is to be put together from its parts.
    fn resolve(&mut self, expr: &Expr) -> Result<Option<Vec<Typed>>, FilterError>;

    /// Whether a path starts with a field that a rule declares.
    fn is_explicit(&self, _path: &str) -> bool {
        false
    }

    fn is_extracted(&self, _name: &str) -> bool {
        false
    }

    fn has_several_formats(&self) -> bool {
        false
    }

    /// Refuses a value that a name can never have.
    fn check_equality(&self, _name: &str, _value: &str) -> Result<(), FilterError> {
        Ok(())
    }
}

pub(crate) struct Compiler<'c> {
    scope: &'c mut dyn Scope,
    now: &'c Now,
    keys: Vec<Probe>,
    tests: Vec<Probe>,
}

impl Typed {
    pub const ABSENT: Self = Self { node: Node::Constant(Value::Null), ty: Type::Absent };
}

fn nodes(all: &[Typed]) -> Vec<Node> {
    all.iter().map(|it| it.node.clone()).collect()
}

/// The type of what may be any of several.
fn either(all: &[Typed]) -> Type {
    let mut types = all.iter().map(|it| it.ty).filter(|ty| *ty != Type::Absent);
    let first = types.next().unwrap_or(Type::Absent);
    if types.all(|ty| ty == first) { first } else { Type::Open }
}

fn describe(expr: &Expr, ty: Type) -> String {
    let name = match ty {
        Type::Declared(ty) => ty.to_string(),
        Type::Level => "a level".into(),
        Type::Ratio => "a number".into(),
        Type::Open | Type::Column | Type::Absent => "of any type".into(),
    };
    format!("{} is {name}", quote(expr.text()))
}

impl<'c> Compiler<'c> {
    pub fn new(scope: &'c mut dyn Scope, now: &'c Now) -> Self {
        Self { scope, now, keys: Vec::new(), tests: Vec::new() }
    }

    pub fn program(mut self, expr: &Expr) -> Result<Program, FilterError> {
        let (nodes, types) = self.compile(expr)?.into_iter().map(|it| (it.node, it.ty)).unzip();
        Ok(Program { text: expr.text().into(), nodes, types, keys: self.keys, tests: self.tests })
    }

    fn compile(&mut self, expr: &Expr) -> Compiled {
        self.put_together(expr).map_err(|error| expr.blame(error))
    }

    fn put_together(&mut self, expr: &Expr) -> Compiled {
        if let Some(found) = self.scope.resolve(expr)? {
            let is_key = |it: &Typed| !matches!(it.node, Node::Field(_)) && it.ty == Type::Open;
            let is_undeclared = found.iter().any(is_key)
                && found.iter().all(|it| is_key(it) || it.ty == Type::Absent);
            if is_undeclared || self.scope.is_extracted(expr.text()) {
                self.keys.push(Probe::new(expr.text(), expr.text(), nodes(&found)));
            }
            return Ok(found);
        }
        let joined = |node: fn(Vec<Node>) -> Node| {
            move |parts: &[Typed]| Ok(Typed { node: node(nodes(parts)), ty: BOOL })
        };
        match &expr.form {
            Form::Name => Err(misuse(expr.text())),
            Form::Literal(value, ty) => {
                Ok(vec![
                    Typed { node: Node::Constant(value.clone()), ty: *ty };
                    self.scope.kind_count()
                ])
            }
            Form::Call(name, arguments) => self.call(name, arguments),
            Form::Arithmetic(operation, sides) => self.key_or_arithmetic(expr, *operation, sides),
            Form::Test(left, sign, right) => {
                let tests = match right {
                    Right::Values(values) => self.test(expr, left, *sign, values)?,
                    Right::Expression(right) => self.comparison(left, *sign, right)?,
                };
                self.tests.push(Probe::new(expr.text(), left.text(), nodes(&tests)));
                Ok(tests)
            }
            Form::Not(test) => {
                let first = self.tests.len();
                let negated =
                    self.combine([&**test], joined(|mut only| Node::Not(only.remove(0).into())));
                self.tests[first..].iter_mut().for_each(|probe| probe.is_negated ^= true);
                negated
            }
            Form::And(tests) => self.combine(tests, joined(Node::And)),
            Form::Or(tests) => self.combine(tests, joined(Node::Or)),
        }
    }

    /// Joins the parts in each kind. It is an error only if they fit in none.
    fn combine<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e Expr>,
        join: impl Fn(&[Typed]) -> Result<Typed, FilterError>,
    ) -> Compiled {
        let mut of_kinds = vec![Vec::new(); self.scope.kind_count()];
        for part in parts {
            of_kinds.iter_mut().zip(self.compile(part)?).for_each(|(all, own)| all.push(own));
        }
        let joined: Vec<_> = of_kinds.iter().map(|parts| join(parts)).collect();
        let fits = joined.iter().flatten().any(|it| it.ty != Type::Absent);
        match joined.iter().find_map(|it| it.as_ref().err()) {
            Some(error) if !fits => Err(error.clone()),
            _ => Ok(joined.into_iter().map(|it| it.unwrap_or(Typed::ABSENT)).collect()),
        }
    }

    fn call(&mut self, name: &str, arguments: &[Expr]) -> Compiled {
        match (name, arguments) {
            ("if", [test, _, _]) => {
                as_test(test.clone())?;
                self.combine(arguments, |parts| {
                    let node = Node::If(std::array::from_fn(|at| parts[at].node.clone()).into());
                    Ok(Typed { node, ty: either(&parts[1..]) })
                })
            }
            ("coalesce", [_, _, ..]) => {
                // Some of them may well be missing.
                let first = self.keys.len();
                let join = |parts: &[Typed]| {
                    Ok(Typed { node: Node::FirstOf(nodes(parts)), ty: either(parts) })
                };
                self.combine(arguments, join).inspect(|all| {
                    self.keys[first..].iter_mut().for_each(|key| key.nodes = nodes(all))
                })
            }
            (_, [first, constants @ ..])
                if let Some(function) = Function::new(name, constants, self.now.zone()) =>
            {
                self.combine([first], |parts| {
                    let misfit =
                        || FilterError::new(describe(first, parts[0].ty), misuse(name).help());
                    let ty = function.result_type(parts[0].ty).ok_or_else(misfit)?;
                    Ok(Typed {
                        node: Node::Call(function.clone(), parts[0].node.clone().into()),
                        ty,
                    })
                })
            }
            _ => Err(misuse(name)),
        }
    }

    /// `app.kubernetes.io/name` is a key in the records that have it, and `bytes/1KiB` a division.
    fn key_or_arithmetic(
        &mut self,
        expr: &Expr,
        operation: Operation,
        sides: &[Expr; 2],
    ) -> Compiled {
        let (first, zone) = (self.keys.len(), self.now.zone().clone());
        let computed = self.combine(sides, |parts| {
            let misfit = || {
                let [left, right] = [0, 1].map(|at| describe(&sides[at], parts[at].ty));
                let help = "arithmetic is for numbers, durations, sizes and times; a duration needs its unit, as in `250ms`";
                FilterError::new(format!("{left} and {right}, so this has no value"), help)
            };
            let ty = operation.result_type(parts[0].ty, parts[1].ty).ok_or_else(misfit)?;
            let sides = [parts[0].node.clone(), parts[1].node.clone()].into();
            Ok(Typed { node: Node::Arithmetic(operation, sides, zone.clone()), ty })
        });
        let (text, name) = (expr.text(), expr.part(expr.span.clone()));
        let may_be_key = self.scope.is_explicit(text)
            || !text.contains([' ', '(', ')'])
                && computed.iter().flatten().any(|it| it.ty == Type::Open);
        let Some(keys) = may_be_key.then(|| self.scope.resolve(&name).ok()?).flatten() else {
            return computed;
        };
        let Ok(computed) = computed else {
            self.keys.truncate(first);
            return self.compile(&name);
        };
        let or_key = |nodes: &mut dyn Iterator<Item = &mut Node>| {
            for (node, key) in nodes.zip(&keys).filter(|(_, key)| key.ty != Type::Absent) {
                *node = Node::FirstOf(vec![key.node.clone(), node.clone()]);
            }
        };
        let mut both = computed;
        or_key(&mut both.iter_mut().map(|it| &mut it.node));
        self.keys[first..].iter_mut().for_each(|probe| or_key(&mut probe.nodes.iter_mut()));
        Ok(both)
    }

    fn test(
        &mut self,
        whole: &Expr,
        left: &Expr,
        sign: Sign,
        values: &[(String, Range<usize>)],
    ) -> Compiled {
        let subjects = self.compile(left)?;
        let mut tests = vec![Vec::new(); subjects.len()];
        for (value, span) in values {
            let blame = |error: FilterError| error.at(&whole.source, span);
            let written = Written::new(left.text(), sign, value).map_err(blame)?;
            if !sign.searches() && !sign.operator.needs_order() {
                self.scope.check_equality(left.text(), value).map_err(blame)?;
            }
            let each: Vec<_> =
                subjects.iter().map(|it| written.for_type(it.ty, self.now)).collect();
            // Pairs take any value, which must not hide a mistake about the field of a format.
            let is_declared = |ty: Type| !matches!(ty, Type::Open | Type::Absent);
            let trusts_open =
                self.scope.has_several_formats() || !subjects.iter().any(|it| is_declared(it.ty));
            let counts = |ty: Type| is_declared(ty) || ty == Type::Open && trusts_open;
            let counted = || subjects.iter().zip(&each).filter(|it| counts(it.0.ty)).map(|it| it.1);
            if let Some(Err(error)) = counted().find(|it| it.is_ok()).or(counted().next()) {
                return Err(blame(error.clone()));
            }
            tests
                .iter_mut()
                .zip(each)
                .for_each(|(all, own)| all.push(own.unwrap_or_else(|_| written.misfit())));
        }
        let test = |(left, tests): (Typed, _)| Typed {
            node: Node::Test(left.node.into(), tests),
            ty: BOOL,
        };
        Ok(subjects.into_iter().zip(tests).map(test).collect())
    }

    fn comparison(&mut self, left: &Expr, sign: Sign, right: &Expr) -> Compiled {
        let zone = self.now.zone().clone();
        self.combine([left, right], |parts| {
            let is_amount =
                |it: &Typed| matches!(it.ty, Type::Declared(ty) if ty.is_number() || ty.is_time());
            if parts.iter().all(is_amount)
                && Operation::Subtract.result_type(parts[0].ty, parts[1].ty).is_none()
            {
                let (left, right) = (describe(left, parts[0].ty), describe(right, parts[1].ty));
                let help = "divide a duration by its unit to get a number, as in `took/1ms`";
                return Err(FilterError::new(
                    format!("{left} and {right}, so they have no order"),
                    help,
                ));
            }
            let sides = [parts[0].node.clone(), parts[1].node.clone()].into();
            Ok(Typed { node: Node::Compare(sign.operator, sides, zone.clone()), ty: BOOL })
        })
    }
}
