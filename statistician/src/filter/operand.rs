//! The value of a test, read in the type of its field.

use std::cmp::Ordering;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use ipnet::IpNet;
use jiff::civil;
use statistician_syntax::quantity::Quantity;

use super::moment::{Moment, Now, time_of_day};
use crate::schema::{FieldType, Value};

#[derive(Clone, Debug)]
pub(super) enum Operand {
    Integer(i128),
    /// The digits of a whole number that no `i128` holds, with its minus.
    Digits(Box<str>),
    Float(f64),
    Duration(Duration),
    Bool(bool),
    Address(IpAddr),
    Network(IpNet),
    Moment(Moment),
    TimeOfDay(civil::Time, Now),
}

impl Operand {
    /// For a type other than text. The error says what that type takes.
    pub fn typed(text: &str, ty: FieldType, now: &Now) -> Result<Self, &'static str> {
        use FieldType::*;
        let quantity = Quantity::read(text);
        match ty {
            Duration => match quantity {
                Some(Quantity::Duration(duration)) => Ok(Self::Duration(duration)),
                Some(Quantity::Integer(0)) => Ok(Self::Duration(std::time::Duration::ZERO)),
                _ => Err("write a duration with its unit, such as `250ms` or `1m30s`"),
            },
            F32 | F64 => match quantity {
                Some(number @ (Quantity::Integer(_) | Quantity::Float(_))) => Ok(number.into()),
                _ => Err("write a number, such as `0.25`"),
            },
            U8 | U16 | U32 | U64 | U128 | I8 | I16 | I32 | I64 | I128 | Size => Self::number(text)
                .filter(|number| !matches!(number, Self::Duration(_)))
                .ok_or("write a number or a size, such as `500` or `1MiB`"),
            Bool => boolean(text).map(Self::Bool).ok_or("write `true` or `false`"),
            Ip => Self::address_or_network(text)
                .ok_or("write an address or a network, such as `192.0.2.7` or `10.0.0.0/8`"),
            Time => Self::time_of_day(text, now)
                .ok_or("it has no date: write a time of day, such as `09:30`"),
            Timestamp | DateTime | Date => Moment::read(text, now.zone())
                .or_else(|| Moment::ago(text, now))
                .map(Self::Moment)
                .ok_or("write `2024-03-01`, `2024-03-01T09:30`, or `2h` for two hours ago"),
            Text | List | Pairs | Json | Record => {
                Err("name one of its parts, after a dot, or search it with `~`")
            }
        }
    }

    pub fn time_of_day(text: &str, now: &Now) -> Option<Self> {
        time_of_day(text.trim()).map(|time| Self::TimeOfDay(time, now.clone()))
    }

    /// What a text looks like, for a field that has no type to go by.
    pub fn guessed(text: &str, now: &Now) -> Option<Self> {
        Self::number(text)
            .or_else(|| boolean(text).map(Self::Bool))
            .or_else(|| Self::address_or_network(text))
            .or_else(|| Moment::read(text, now.zone()).map(Self::Moment))
    }

    fn number(text: &str) -> Option<Self> {
        let digits = long_digits(text).map(|digits| Self::Digits(digits.into()));
        digits.or_else(|| Quantity::read(text).map(Self::from))
    }

    fn address_or_network(text: &str) -> Option<Self> {
        let address = text.parse().map(|address: IpAddr| Self::Address(address.to_canonical()));
        address.ok().or_else(|| text.parse().map(Self::Network).ok())
    }

    /// How a value compares to it, with text read as its like. A network equals its addresses.
    #[inline]
    pub fn order_of(&self, value: &Value<'_>) -> Option<Ordering> {
        match (value, self) {
            (Value::Int(own), Self::Integer(other)) => Some(own.cmp(other)),
            _ => self.order_of_any(value),
        }
    }

    fn order_of_any(&self, value: &Value<'_>) -> Option<Ordering> {
        match (value, self) {
            (_, Self::Moment(moment)) => moment.order_of(value),
            (_, Self::TimeOfDay(time, now)) => {
                Some(now.order_on_first_day(value.read_time()?, *time))
            }
            (Value::Text(text), _) => self.order_of(&self.read_alike(text)?),
            (Value::Int(_) | Value::LargeInt(_) | Value::BigInt(_) | Value::Float(_), _) => {
                self.order_of_number(value)
            }
            (Value::Duration(own), Self::Duration(other)) => Some(own.cmp(other)),
            // Zero needs no unit.
            (Value::Duration(own), Self::Integer(0)) => Some(own.cmp(&Duration::ZERO)),
            (Value::Bool(own), Self::Bool(other)) => Some(own.cmp(other)),
            (Value::Ip(own), Self::Address(other)) => Some(own.to_canonical().cmp(other)),
            (Value::Ip(own), Self::Network(network)) => (network.contains(own)
                || network.contains(&own.to_canonical()))
            .then_some(Ordering::Equal),
            (
                Value::Null
                | Value::Bool(_)
                | Value::Ip(_)
                | Value::Timestamp(_)
                | Value::DateTime(_)
                | Value::Date(_)
                | Value::Time(_)
                | Value::Duration(_)
                | Value::List(_)
                | Value::Map(_)
                | Value::Record(_),
                _,
            ) => None,
        }
    }

    /// Two whole numbers are compared by all their digits, however many.
    fn order_of_number(&self, value: &Value<'_>) -> Option<Ordering> {
        let is_whole = !matches!(value, Value::Float(_));
        let other = match self {
            Self::Integer(other) if is_whole => {
                return Some(order_digits(value, &other.to_string()));
            }
            Self::Digits(other) if is_whole => return Some(order_digits(value, other)),
            Self::Duration(other) if *value == Value::Int(0) => {
                return Some(Duration::ZERO.cmp(other));
            }
            // A negative duration is a number of seconds.
            Self::Duration(_) if value.as_f64()? < 0.0 => return Some(Ordering::Less),
            Self::Integer(other) => *other as f64,
            Self::Digits(other) => other.parse().ok()?,
            Self::Float(other) => *other,
            Self::Duration(_)
            | Self::Bool(_)
            | Self::Address(_)
            | Self::Network(_)
            | Self::Moment(_)
            | Self::TimeOfDay(..) => return None,
        };
        value.as_f64()?.partial_cmp(&other)
    }

    fn read_alike<'t>(&self, text: &'t str) -> Option<Value<'t>> {
        Some(match self {
            Self::Bool(_) => boolean(text)?.into(),
            Self::Address(_) | Self::Network(_) => address(text)?.into(),
            _ if let Some(digits) = long_digits(text) => Value::BigInt(digits.into()),
            _ => quantity(Quantity::read(text)?),
        })
    }
}

pub(crate) fn quantity(read: Quantity) -> Value<'static> {
    match read {
        Quantity::Integer(integer) => integer.into(),
        Quantity::Float(float) => float.into(),
        Quantity::Duration(duration) => duration.into(),
        Quantity::Size(bytes) => bytes.into(),
    }
}

/// A table's cell as what may be a number. Some programs pad theirs.
#[inline]
pub(crate) fn without_percent(cell: &str) -> &str {
    let cell = cell.trim_ascii();
    cell.strip_suffix('%').unwrap_or(cell)
}

/// The text, if it is a whole number that no `i128` holds.
fn long_digits(text: &str) -> Option<&str> {
    const I128_DIGITS: usize = 39;
    let text = text.strip_prefix('+').unwrap_or(text);
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_long = digits.len() >= I128_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    (is_long && text.parse::<i128>().is_err()).then_some(text)
}

/// How a whole number compares to one that is written out.
fn order_digits(own: &Value<'_>, other: &str) -> Ordering {
    fn parts(text: &str) -> (bool, (usize, &str)) {
        let digits = text.trim_start_matches(['-', '0']);
        (text.starts_with('-'), (digits.len(), digits))
    }
    match (parts(&own.to_string()), parts(other)) {
        ((false, own), (false, other)) => own.cmp(&other),
        ((true, own), (true, other)) => other.cmp(&own),
        ((own, _), (other, _)) => other.cmp(&own),
    }
}

impl From<Quantity> for Operand {
    fn from(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Integer(integer) => Self::Integer(integer),
            Quantity::Float(float) => Self::Float(float),
            Quantity::Duration(duration) => Self::Duration(duration),
            Quantity::Size(bytes) => Self::Integer(bytes.into()),
        }
    }
}

fn boolean(text: &str) -> Option<bool> {
    [("true", true), ("false", false)]
        .into_iter()
        .find_map(|(word, value)| text.eq_ignore_ascii_case(word).then_some(value))
}

/// An address, perhaps with a port or an interface.
pub(super) fn address(text: &str) -> Option<IpAddr> {
    let bare = text.split_once('%').map_or(text, |(address, _)| address);
    bare.parse().or_else(|_| text.parse().map(|socket: SocketAddr| socket.ip())).ok()
}
