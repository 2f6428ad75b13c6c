//! `json`: an object or an array.

use super::quoted::quoted_regex;
use super::{Parsed, SharedType, Type, Written};
use crate::error::{Error, ErrorKind, MAX_DEPTH};
use crate::value::{Invalid, RawValue, ValueType};

struct Json;

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    (written.text == "json").then(|| match cfg!(feature = "json") {
        true => Ok(SharedType::new(Json)),
        false => Err(Error::new(ErrorKind::FeatureIsOff("json"), 0..written.text.len())),
    })
}

impl Type for Json {
    fn name(&self) -> String {
        "json".into()
    }

    /// Either closing bracket closes either opening one, so the regex grows linearly with the depth.
    fn regex(&self) -> String {
        let (plain, string) = (r#"[^\[\]{}"]*"#, quoted_regex('"'));
        let around = |nested: &str| format!(r"[\[{{]{plain}(?:(?:{string}{nested}){plain})*[\]}}]");
        (1..MAX_DEPTH).fold(around(""), |inner, _| around(&format!("|{inner}")))
    }

    fn description(&self) -> String {
        "a JSON object or array".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Json
    }

    /// It is checked by whatever parses it, so that it is parsed only once.
    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        Ok(RawValue::Json(text))
    }

    fn hint(&self, rest: &str) -> Option<String> {
        rest.starts_with(['{', '['])
            .then(|| format!("its brackets must close, within {MAX_DEPTH} levels"))
    }
}
