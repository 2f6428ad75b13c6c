//! Any encoding to UTF-8, as a stream.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding};

/// Never part of UTF-8. It stands for what did not decode, so that the warning can name the line.
const UNDECODABLE: u8 = 0xff;
const CHUNK: usize = 64 * 1024;

pub(super) struct Transcoder {
    /// `None` after the end of the input.
    decoder: Option<Decoder>,
    raw: Vec<u8>,
    /// Decoded, but not yet handed on.
    ready: io::Cursor<Vec<u8>>,
}

impl Transcoder {
    pub fn new(encoding: &'static Encoding) -> Self {
        // Byte-order marks are dropped later, at the start of any line.
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self { decoder, raw: vec![0; CHUNK], ready: io::Cursor::default() }
    }

    pub fn read(&mut self, input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.ready.read(buffer)?;
            let (0, Some(decoder)) = (length, &mut self.decoder) else {
                return Ok(length);
            };
            let length = input.read(&mut self.raw)?;
            self.ready.set_position(0);
            decode(decoder, &self.raw[..length], self.ready.get_mut());
            if length == 0 {
                self.decoder = None;
            }
        }
    }
}

/// Replaces `text` with what `raw` decodes to. An empty `raw` ends the stream.
fn decode(decoder: &mut Decoder, mut raw: &[u8], text: &mut Vec<u8>) {
    let is_last = raw.is_empty();
    let mut chunk = [0; 4096];
    text.clear();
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
