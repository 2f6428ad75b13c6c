//! The result never depends on how the input is cut into reads.

use std::io::{self, Read};

use proptest::prelude::*;
use proptest::sample::select;
use statistician::InputOptions;

use super::{drain, gzip, utf16};
use crate::support::seeded;

/// Gives reads of these sizes in turn. A zero is an interruption.
pub(super) struct Cut<'b, I>(pub &'b [u8], pub I);

impl<I: Iterator<Item = usize>> Read for Cut<'_, I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.1.next().unwrap().min(buffer.len()) {
            0 => Err(io::ErrorKind::Interrupted.into()),
            size => self.0.read(&mut buffer[..size]),
        }
    }
}

const PIECES: &[&[u8]] = &[
    b"\n",
    b"\r",
    b"\r\n",
    b"a",
    b"some words ",
    b"\0",
    b"\0\0\0",
    b"\xc3\xa9",
    b"\xe6\x97\xa5",
    b"\xe9",
    b"\xef\xbb\xbf",
    b"\xff\xfe",
    b"\x1b[1m",
    b"\x1b",
    b"\x01",
    b"\xf0\x9f\x98\x80",
];

fn inputs() -> impl Strategy<Value = Vec<u8>> {
    (prop::collection::vec(select(PIECES), 0..40), 0..5, 0..4, 0..30_usize).prop_map(
        |(pieces, encoding, packing, cut)| {
            let bytes = pieces.concat();
            let bytes = match encoding {
                0 => utf16(&String::from_utf8_lossy(&bytes), u16::to_le_bytes),
                1 => {
                    utf16(&format!("\u{feff}{}", String::from_utf8_lossy(&bytes)), u16::to_be_bytes)
                }
                2 => [utf16("\u{feff}a\n", u16::to_le_bytes), b"b c\n".into(), bytes].concat(),
                _ => bytes,
            };
            let (first, second) = bytes.split_at(cut.min(bytes.len()));
            let members = [gzip(first), gzip(second)].concat();
            match packing {
                0 => members,
                1 => members[..members.len() - cut].to_vec(),
                _ => bytes,
            }
        },
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn cuts_change_nothing(bytes in inputs(), sizes in prop::collection::vec(0..7_usize, 0..6), max_line in select(&[3, 20, 9999][..])) {
        let options = InputOptions::new().max_line(max_line);
        let cut = Cut(&bytes, sizes.into_iter().chain([1]).cycle());
        prop_assert_eq!(drain(options.read(cut)), drain(options.read(&bytes[..])));
    }
}
