//! Finds the encoding of an input, and makes UTF-8 of its bytes.

#[cfg(feature = "encoding")]
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::sniff::{Form, Head};
#[cfg(feature = "encoding")]
use super::transcode::Transcoder;
use crate::input::error::{InputError, InputErrorKind};

/// The encoding that the caller named.
#[cfg(feature = "encoding")]
pub(in crate::input) type Named = &'static Encoding;
#[cfg(not(feature = "encoding"))]
pub(in crate::input) type Named = std::convert::Infallible;

pub(in crate::input) struct ToUtf8(State);

enum State {
    Sniffing(Head, Option<Named>),
    Utf8 {
        may_be_legacy: bool,
    },
    #[cfg(feature = "encoding")]
    Other(Box<Transcoder>),
}

impl ToUtf8 {
    pub fn new(named: Option<Named>) -> Self {
        Self(State::Sniffing(Head::default(), named))
    }

    /// Replaces the bytes of `block` from `fresh` on with as much UTF-8 as can be told by now.
    pub fn convert(
        &mut self,
        block: &mut Vec<u8>,
        fresh: usize,
        has_ended: bool,
    ) -> Result<(), InputError> {
        if let State::Sniffing(head, named) = &mut self.0 {
            head.bytes.extend(block.drain(fresh..));
            let Some(has_mark) = head.has_mark(has_ended)? else { return Ok(()) };
            let form = match has_mark || named.is_some() {
                true => head.marked_form(),
                false if let Some(form) = head.guessed_form(has_ended)? => Some(form),
                false => return Ok(()),
            };
            block.append(&mut head.bytes);
            self.0 = State::of(form, *named)?;
        }
        #[cfg(feature = "encoding")]
        if let State::Other(transcoder) = &mut self.0 {
            transcoder.decode(&block.split_off(fresh), has_ended, block);
        }
        Ok(())
    }

    /// Whether bytes that are not UTF-8 may be Windows-1252.
    pub fn may_be_legacy(&self) -> bool {
        matches!(self.0, State::Utf8 { may_be_legacy: true })
    }

    /// Whether a line with this first byte is the first of UTF-8 in UTF-16, and that byte its mark.
    #[cfg_attr(not(feature = "encoding"), expect(unused_variables))]
    pub fn is_switch_mark(&self, byte: u8) -> bool {
        match self.0 {
            State::Sniffing(..) | State::Utf8 { .. } => false,
            #[cfg(feature = "encoding")]
            State::Other(_) => byte == super::transcode::SWITCH_TO_UTF8,
        }
    }
}

impl State {
    #[cfg(feature = "encoding")]
    fn of(form: Option<Form>, named: Option<Named>) -> Result<Self, InputError> {
        let encoding = match form {
            Some(Form::Utf8) => UTF_8,
            Some(Form::Utf16Le) => UTF_16LE,
            Some(Form::Utf16Be) => UTF_16BE,
            None => named.unwrap_or(UTF_8),
        };
        Ok(match encoding == UTF_8 {
            true => Self::Utf8 { may_be_legacy: form.is_some() },
            false => Self::Other(Transcoder::new(encoding).into()),
        })
    }

    #[cfg(not(feature = "encoding"))]
    fn of(form: Option<Form>, _: Option<Named>) -> Result<Self, InputError> {
        if form != Some(Form::Utf8) {
            let reason = "the input is in UTF-16, which needs statistician's `encoding` feature";
            return Err(InputError::new(InputErrorKind::Unsupported, reason.into()));
        }
        Ok(Self::Utf8 { may_be_legacy: false })
    }
}

/// The encoding with a WHATWG label, such as `latin1` or `shift_jis`.
#[cfg(feature = "encoding")]
pub(in crate::input) fn named(label: &str) -> Result<Named, InputError> {
    // `latin-1` and `utf16le` are how many tools spell them.
    let respelt = [
        label.to_owned(),
        label.replace(['-', '_'], ""),
        label.to_lowercase().replace("utf16", "utf-16"),
    ];
    respelt.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())).ok_or_else(|| {
        let label = statistician_syntax::caret::head(label, 40);
        let reason = format!("unknown encoding `{label}`; use a name such as utf-8, utf-16le, windows-1251 or shift_jis");
        InputError::new(InputErrorKind::UnknownEncoding, reason)
    })
}
