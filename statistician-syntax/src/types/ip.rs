//! `ip`.

use super::{FieldType, Form, Parsed, Type, Written};
use crate::value::{Invalid, Value, ValueType};

struct Ip;

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    (written.text == "ip").then(|| Ok(FieldType::new(Ip)))
}

impl Type for Ip {
    fn name(&self) -> String {
        "ip".into()
    }

    /// Exactly the addresses that `IpAddr` parses, with longer ones preferred.
    fn regex(&self) -> String {
        const OCTET: &str = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
        const GROUP: &str = "[0-9a-fA-F]{1,4}";
        let v4 = format!(r"(?:{OCTET}\.){{3}}{OCTET}");
        let mut forms = vec![format!("(?:{GROUP}:){{6}}(?:{v4}|{GROUP}:{GROUP})")];
        // `::` stands for at least one of the eight groups.
        for before in 0..=7_usize {
            let head = if before == 0 { "::".into() } else { format!("(?:{GROUP}:){{{before}}}:") };
            let room = 7 - before;
            let mixed = room.checked_sub(2).map(|most| format!("(?:{GROUP}:){{0,{most}}}{v4}|"));
            let plain = room.checked_sub(1).map(|most| format!("{GROUP}(?::{GROUP}){{0,{most}}}|"));
            forms.push(format!(
                "{head}(?:{}{})",
                mixed.unwrap_or_default(),
                plain.unwrap_or_default()
            ));
        }
        format!("(?:{v4}|{})", forms.join("|"))
    }

    fn description(&self) -> String {
        "an IP address".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Ip
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        text.parse().map(Value::Ip).map_err(|_| Invalid::because("it is no IP address"))
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }
}
