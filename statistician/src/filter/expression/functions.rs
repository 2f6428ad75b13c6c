//! The functions of one value.

use std::borrow::Cow;
use std::net::IpAddr;

use ipnet::IpNet;
use jiff::civil;
use jiff::tz::TimeZone;
use statistician_syntax::spelling;

use super::mask::push_masked;
use super::tree::{Expr, Form};
use crate::convert::Time;
use crate::filter::error::FilterError;
use crate::filter::operand::address;
use crate::filter::test::Type;
use crate::schema::{FieldType, Value};

/// The name of each function, and how it is called.
const USAGES: [(&str, &str); 9] = [
    ("mask", "mask(path)"),
    ("lower", "lower(user)"),
    ("len", "len(message)"),
    ("part", r#"part(path, "/", 2)"#),
    ("hour", "hour(_time)"),
    ("weekday", "weekday(_time)"),
    ("network", "network(client, 24)"),
    ("if", r#"if(status>=500, "bad", "good")"#),
    ("coalesce", "coalesce(user, client)"),
];

#[derive(Clone, Debug)]
pub(crate) enum Function {
    Mask,
    Lower,
    Len,
    /// With the separator, and the index of the part.
    Part(Box<str>, usize),
    Hour(TimeZone),
    Weekday(TimeZone),
    /// With the bits that are kept.
    Network(u8),
}

/// Says how a function is called, or that there is none of that name.
pub(super) fn misuse(name: &str) -> FilterError {
    if let Some((_, usage)) = USAGES.iter().find(|usage| usage.0 == name) {
        return FilterError::new(
            format!("these are not the arguments of `{name}`"),
            format!("write `{usage}`"),
        );
    }
    let is_quantile = name.strip_prefix('p').is_some_and(|rest| rest.parse::<f64>().is_ok());
    let figures =
        ["count", "rate", "sum", "min", "max", "mean", "stddev", "distinct", "first", "last"];
    if is_quantile || figures.contains(&name) {
        let help = "it belongs in --show, --having, --sort or --fail-if of `stats`, and not within another";
        return FilterError::new(
            format!("`{name}` is a figure of many records, and here there is one"),
            help,
        );
    }
    let names = USAGES.iter().map(|usage| usage.0);
    let near =
        spelling::nearest(name, figures).or(["avg", "average"].contains(&name).then_some("mean"));
    let help = near.map_or_else(
        || spelling::advice(name, names, "functions"),
        |it| format!("did you mean `{it}`?"),
    );
    FilterError::new(format!("there is no function `{name}`"), help)
}

impl Function {
    /// The function of this name, given its arguments after the first.
    pub fn new(name: &str, constants: &[Expr], zone: &TimeZone) -> Option<Self> {
        fn literal(expr: &Expr) -> Option<&Value<'static>> {
            if let Form::Literal(value, _) = &expr.form { Some(value) } else { None }
        }
        Some(match (name, constants) {
            ("mask", []) => Self::Mask,
            ("lower", []) => Self::Lower,
            ("len", []) => Self::Len,
            ("hour", []) => Self::Hour(zone.clone()),
            ("weekday", []) => Self::Weekday(zone.clone()),
            ("network", [bits]) => {
                Self::Network(literal(bits)?.as_u64().filter(|it| *it <= 128)? as u8)
            }
            ("part", [separator, number]) => Self::Part(
                literal(separator)?.as_str().filter(|it| !it.is_empty())?.into(),
                literal(number)?.as_u64()?.checked_sub(1)?.try_into().ok()?,
            ),
            _ => return None,
        })
    }

    /// The type of its results, if it has any for this type.
    pub fn result_type(&self, argument: Type) -> Option<Type> {
        let is_declared_as = |fits: fn(FieldType) -> bool| match argument {
            Type::Declared(ty) => ty == FieldType::Text || fits(ty),
            _ => true,
        };
        let is_time = is_declared_as(|ty| ty.is_time() || ty.is_number());
        match self {
            _ if argument == Type::Absent => Some(Type::Absent),
            Self::Mask | Self::Lower => Some(Type::Declared(FieldType::Text)),
            Self::Part(..) => Some(Type::Open),
            Self::Len => Some(Type::Declared(FieldType::U64)),
            Self::Hour(_) => is_time.then_some(Type::Declared(FieldType::U8)),
            Self::Weekday(_) => is_time.then_some(Type::Declared(FieldType::Text)),
            Self::Network(_) => {
                is_declared_as(|ty| ty == FieldType::Ip).then_some(Type::Declared(FieldType::Text))
            }
        }
    }

    /// For a list, `len` counts the items, and the others are applied to each.
    pub fn apply(&self, value: &Value<'_>) -> Value<'static> {
        match (value.as_list(), self) {
            _ if value.is_null() => Value::Null,
            (Some(items), Self::Len) => (items.len() as u64).into(),
            (Some(items), _) => Value::List(items.iter().map(|item| self.apply(item)).collect()),
            (None, _) => self.of_one(value).unwrap_or_default(),
        }
    }

    fn of_one(&self, value: &Value<'_>) -> Option<Value<'static>> {
        let text = || value.as_str().map_or_else(|| Cow::from(value.to_string()), Cow::from);
        let local = |zone: &TimeZone| match value.read_time()? {
            Time::Instant(instant) => Some(zone.to_datetime(instant)),
            Time::Local(local) => Some(local),
            Time::OfDay(_) => None,
        };
        Some(match self {
            Self::Mask => {
                let mut masked = String::new();
                push_masked(&text(), &mut masked);
                masked.into()
            }
            Self::Lower => text().to_lowercase().into(),
            Self::Len => {
                (value.as_map().map_or_else(|| text().chars().count(), <[_]>::len) as u64).into()
            }
            Self::Part(separator, index) => {
                text().split(&**separator).nth(*index)?.to_owned().into()
            }
            Self::Hour(_) if let Value::Time(time) = value => time.hour().into(),
            Self::Hour(zone) => local(zone)?.hour().into(),
            Self::Weekday(zone) => weekday(local(zone)?).into(),
            Self::Network(bits) => {
                let address: IpAddr = address(&text())?.to_canonical();
                let bits = if address.is_ipv4() { (*bits).min(32) } else { *bits };
                IpNet::new(address, bits).ok()?.trunc().to_string().into()
            }
        })
    }
}

fn weekday(time: civil::DateTime) -> &'static str {
    ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
        [time.weekday().to_monday_zero_offset() as usize]
}
