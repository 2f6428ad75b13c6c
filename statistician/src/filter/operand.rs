//! The value of a test, read in the type of its field.

use std::cmp::Ordering;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use ipnet::IpNet;
use jiff::{ZonedDateTime, civil};
use statistician_syntax::quantity::Quantity;

use super::moment::Moment;
use crate::schema::{FieldType, Value};

#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Integer(i128),
    LargeInteger(u128),
    Float(f64),
    Duration(Duration),
    Bool(bool),
    Address(IpAddr),
    Network(IpNet),
    Moment(Moment),
    TimeOfDay(civil::Time),
}

impl Operand {
    /// For a type other than text. The error says what that type takes.
    pub fn typed(text: &str, ty: FieldType, now: &ZonedDateTime) -> Result<Self, &'static str> {
        let quantity = Quantity::read(text);
        match ty {
            FieldType::Duration => match quantity {
                Some(Quantity::Duration(duration)) => Ok(Self::Duration(duration)),
                Some(Quantity::Integer(0)) => Ok(Self::Duration(Duration::ZERO)),
                _ => Err("write a duration with its unit, such as `250ms` or `1m30s`"),
            },
            FieldType::F32 | FieldType::F64 => match quantity {
                Some(number @ (Quantity::Integer(_) | Quantity::Float(_))) => Ok(number.into()),
                _ => Err("write a number, such as `0.25`"),
            },
            _ if ty.is_number() => match (quantity, text.parse()) {
                (Some(Quantity::Float(_)), Ok(large)) => Ok(Self::LargeInteger(large)),
                (None | Some(Quantity::Duration(_)), _) => {
                    Err("write a number or a size, such as `500` or `1MiB`")
                }
                (Some(number), _) => Ok(number.into()),
            },
            FieldType::Bool => boolean(text).map(Self::Bool).ok_or("write `true` or `false`"),
            FieldType::Ip => Self::address_or_network(text)
                .ok_or("write an address or a network, such as `192.0.2.7` or `10.0.0.0/8`"),
            FieldType::Time => (text.parse().ok().filter(|_| text.get(2..3) == Some(":")))
                .map(Self::TimeOfDay)
                .ok_or("it has no date: write a time of day, such as `09:30`"),
            _ if ty.is_time() => Moment::read(text, now.time_zone())
                .or_else(|| Moment::ago(text, now))
                .map(Self::Moment)
                .ok_or("write `2024-03-01`, `2024-03-01T09:30`, or `2h` for two hours ago"),
            _ => Err("name one of its parts, after a dot, or search it with `~`"),
        }
    }

    /// What a text looks like, for a field that has no type to go by.
    pub fn guessed(text: &str, now: &ZonedDateTime) -> Option<Self> {
        (Quantity::read(text).map(Self::from))
            .or_else(|| boolean(text).map(Self::Bool))
            .or_else(|| Self::address_or_network(text))
            .or_else(|| Moment::read(text, now.time_zone()).map(Self::Moment))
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
            (Value::Text(text), _) => self.order_of(&self.read_alike(text)?),
            (Value::Int(_), Self::LargeInteger(_)) => Some(Ordering::Less),
            (Value::LargeInt(_), Self::Integer(_)) => Some(Ordering::Greater),
            (Value::LargeInt(own), Self::LargeInteger(other)) => Some(own.cmp(other)),
            (Value::Duration(own), Self::Duration(other)) => Some(own.cmp(other)),
            // Zero needs no unit.
            (Value::Duration(own), Self::Integer(0)) => Some(own.cmp(&Duration::ZERO)),
            (Value::Int(0), Self::Duration(other)) => Some(Duration::ZERO.cmp(other)),
            (Value::Duration(_), _) => None,
            (_, Self::Integer(other)) => value.as_f64()?.partial_cmp(&(*other as f64)),
            (_, Self::Float(other)) => value.as_f64()?.partial_cmp(other),
            (Value::Bool(own), Self::Bool(other)) => Some(own.cmp(other)),
            (Value::Ip(own), Self::Address(other)) => Some(own.to_canonical().cmp(other)),
            (Value::Ip(own), Self::Network(network)) => (network.contains(own)
                || network.contains(&own.to_canonical()))
            .then_some(Ordering::Equal),
            (Value::Time(own), Self::TimeOfDay(other)) => Some(own.cmp(other)),
            _ => None,
        }
    }

    fn read_alike(&self, text: &str) -> Option<Value<'static>> {
        Some(match self {
            Self::Bool(_) => boolean(text)?.into(),
            Self::Address(_) | Self::Network(_) => address(text)?.into(),
            _ => match Quantity::read(text)? {
                Quantity::Integer(integer) => integer.into(),
                Quantity::Float(float) => float.into(),
                Quantity::Duration(duration) => duration.into(),
                Quantity::Size(bytes) => bytes.into(),
            },
        })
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
fn address(text: &str) -> Option<IpAddr> {
    let bare = text.split_once('%').map_or(text, |(address, _)| address);
    bare.parse().or_else(|_| text.parse().map(|socket: SocketAddr| socket.ip())).ok()
}
