//! Any encoding to UTF-8, as a stream.

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::appended::{Context, is_utf8_line};
use super::sniff::Form;

/// Never part of UTF-8. It stands for what did not decode, so that the warning can name the line.
const UNDECODABLE: u8 = 0xff;
/// Never part of UTF-8. It leads the first line of UTF-8 in UTF-16, so that the warning can name it.
pub(super) const SWITCH_TO_UTF8: u8 = 0xfe;

pub(super) struct Transcoder {
    decoder: Decoder,
    /// For UTF-16.
    mixed: Option<Mixed>,
}

/// UTF-16 in which any line may be UTF-8 instead.
struct Mixed {
    context: Context,
    /// Whether the current line is UTF-8. `None` at its start.
    is_utf8: Option<bool>,
    has_switched: bool,
    /// Read, but not yet decoded.
    held: Vec<u8>,
}

impl Transcoder {
    pub fn new(encoding: &'static Encoding) -> Self {
        // Byte-order marks are dropped later, at the start of any line.
        let decoder = encoding.new_decoder_without_bom_handling();
        let forms = [(UTF_16LE, Form::Utf16Le), (UTF_16BE, Form::Utf16Be)];
        let mixed = forms.into_iter().find(|form| form.0 == encoding).map(|(_, form)| Mixed {
            context: Context { form, follows_utf8: false },
            is_utf8: None,
            has_switched: false,
            held: Vec::new(),
        });
        Self { decoder, mixed }
    }

    /// Appends what `raw` decodes to, as far as that can be told.
    pub fn decode(&mut self, raw: &[u8], has_ended: bool, text: &mut Vec<u8>) {
        match &mut self.mixed {
            Some(mixed) => mixed.decode(&mut self.decoder, raw, has_ended, text),
            None => decode(&mut self.decoder, raw, false, text),
        }
        if has_ended {
            decode(&mut self.decoder, &[], true, text);
        }
    }
}

impl Mixed {
    fn decode(&mut self, decoder: &mut Decoder, raw: &[u8], has_ended: bool, text: &mut Vec<u8>) {
        let line_end = if self.context.form == Form::Utf16Le { *b"\n\0" } else { *b"\0\n" };
        self.held.extend(raw);
        let mut rest = &self.held[..];
        while !rest.is_empty()
            && let Some(is_utf8) =
                self.is_utf8.or_else(|| is_utf8_line(rest, has_ended, self.context))
        {
            let end = match is_utf8 {
                true => memchr::memchr(b'\n', rest).map(|at| at + 1),
                false => {
                    let mut units = rest.as_chunks().0.iter();
                    units.position(|unit| *unit == line_end).map(|at| at * 2 + 2)
                }
            };
            // Half a unit waits for the other, so that line ends stay aligned.
            // Half a line end is no text, even where the input ends with it.
            let is_text = has_ended && ![line_end[0], b'\r'].contains(&rest[rest.len() - 1]);
            let whole = if is_utf8 || is_text { rest.len() } else { rest.len() / 2 * 2 };
            let line;
            (line, rest) = rest.split_at(end.unwrap_or(whole));
            if is_utf8 {
                let is_first = !std::mem::replace(&mut self.has_switched, true);
                text.extend(is_first.then_some(SWITCH_TO_UTF8));
                text.extend(line);
            } else {
                decode(decoder, line, false, text);
            }
            self.context.follows_utf8 = is_utf8;
            self.is_utf8 = end.is_none().then_some(is_utf8);
            if end.is_none() {
                break;
            }
        }
        self.held.drain(..self.held.len() - rest.len());
    }
}

/// Appends what `raw` decodes to.
fn decode(decoder: &mut Decoder, mut raw: &[u8], is_last: bool, text: &mut Vec<u8>) {
    let mut chunk = [0; 1024];
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(raw, &mut chunk, is_last);
        raw = &raw[read..];
        text.extend(&chunk[..written]);
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => text.push(UNDECODABLE),
        }
    }
}
