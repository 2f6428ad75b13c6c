//! `hex`, `oct` and `bin`.

use super::Digits;
use crate::types::{Form, Parsed, SharedType, Type, Written};
use crate::value::{IntType, Integer, Invalid, RawValue, ValueType};

#[derive(Clone, Copy)]
struct Radix {
    name: &'static str,
    base: u32,
    /// The letter after the `0` of its optional prefix, in both cases.
    letters: &'static str,
    class: &'static str,
    adjective: &'static str,
}

#[derive(Clone, Copy)]
struct Number(Radix, Digits, Case);

/// That in which its letters are written. Either is read.
#[derive(Clone, Copy, PartialEq)]
enum Case {
    Lower,
    Upper,
}

const RADIXES: [Radix; 3] = [
    Radix { name: "hex", base: 16, letters: "xX", class: "0-9a-fA-F", adjective: "hexadecimal" },
    Radix { name: "oct", base: 8, letters: "oO", class: "0-7", adjective: "octal" },
    Radix { name: "bin", base: 2, letters: "bB", class: "01", adjective: "binary" },
];

pub(crate) fn parse(written: &Written<'_>) -> Parsed {
    let without_case = match written.arguments("hex").flatten() {
        Some("upper") => Some("hex".to_owned()),
        arguments => {
            arguments.and_then(|it| it.strip_suffix(", upper")).map(|it| format!("hex({it})"))
        }
    };
    let case = if without_case.is_some() { Case::Upper } else { Case::Lower };
    let written = &Written { text: without_case.as_deref().unwrap_or(written.text), ..*written };
    RADIXES.into_iter().find_map(|radix| {
        Some(
            Digits::parse(written, radix.name)?
                .map(|digits| SharedType::new(Number(radix, digits, case))),
        )
    })
}

impl Type for Number {
    fn name(&self) -> String {
        match (self.1.name(self.0.name), self.2) {
            (name, Case::Lower) => name,
            (name, Case::Upper) if self.1 == Digits::Any => name + "(upper)",
            (name, Case::Upper) => name.replace(')', ", upper)"),
        }
    }

    fn regex(&self) -> String {
        let Radix { letters, class, .. } = self.0;
        match self.1 {
            Digits::Any => format!("(?:0[{letters}])?[{class}]+"),
            Digits::Plain => format!("[{class}]+"),
            Digits::Exactly(width) => format!("[{class}]{{{width}}}"),
        }
    }

    fn description(&self) -> String {
        match self.1.width() {
            0 => format!("{} digits", self.0.adjective),
            1 => format!("one {} digit", self.0.adjective),
            width => format!("{width} {} digits", self.0.adjective),
        }
    }

    fn has_width(&self) -> bool {
        self.1.width() > 0
    }

    fn value_type(&self) -> ValueType {
        ValueType::Integer(IntType::U64)
    }

    /// The range is left to the reader, because a declared field may have any integer type.
    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let prefixed = text
            .strip_prefix('0')
            .and_then(|rest| rest.strip_prefix(|c| self.0.letters.contains(c)));
        u128::from_str_radix(prefixed.unwrap_or(text), self.0.base)
            .map(|magnitude| RawValue::Integer(Integer { negative: false, magnitude }))
            .map_err(|_| Invalid::because("it has more than 128 bits"))
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let RawValue::Integer(Integer { magnitude, negative }) = value else {
            return value.as_text().into();
        };
        let sign = if *negative { "-" } else { "" };
        let width = self.1.width();
        match self.0.base {
            16 if self.2 == Case::Upper => format!("{sign}{magnitude:0width$X}"),
            16 => format!("{sign}{magnitude:0width$x}"),
            8 => format!("{sign}{magnitude:0width$o}"),
            _ => format!("{sign}{magnitude:0width$b}"),
        }
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }

    fn without_thousands(&self) -> Option<SharedType> {
        Some(SharedType::new(*self))
    }
}
