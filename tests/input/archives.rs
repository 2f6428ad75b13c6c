//! Every compressed form is read as gzip is.

use std::io::{self, Read};

use statistician::{InputErrorKind, Lines};

use super::cuts::Cut;
use super::{drain, gzip, read, utf16};

type Pack = fn(&[u8]) -> Vec<u8>;

pub(super) const FORMS: [(&str, Pack); 4] = [
    ("gzip", gzip),
    ("zstd", |bytes| zstd::encode_all(bytes, 1).unwrap()),
    ("xz", |bytes| liblzma::encode_all(bytes, 0).unwrap()),
    ("bzip2", |bytes| {
        let (mut packed, level) = (Vec::new(), bzip2::Compression::fast());
        bzip2::read::BzEncoder::new(bytes, level).read_to_end(&mut packed).unwrap();
        packed
    }),
];

#[test]
fn all_members_are_read_past_padding_however_the_reads_are_cut() {
    for (name, pack) in FORMS {
        let archive = [pack(b""), pack(b"a\nb"), vec![0; 4], pack(b"c\n"), b"\n".into()].concat();
        let whole = read(&archive);
        assert_eq!((whole.lines.join("|"), &whole.error), ("a|bc".into(), &None), "{name}");
        assert_eq!(drain(Lines::new(Cut(&archive, [1, 0, 2].into_iter().cycle()))), whole);
        assert_eq!(read(&pack(&utf16("\u{feff}é\r\n", u16::to_be_bytes))).lines, ["é"]);
        let error = read(&[pack(b"a\n"), b"more".into()].concat()).error.unwrap();
        assert_eq!(error, format!("line 2: other data follows the {name} archive"));
    }
}

#[test]
fn zstd_passes_over_every_kind_of_skippable_frame() {
    for first_byte in 0x50..=0x5f {
        let skipped = [&[first_byte][..], b"*M\x18\x04\0\0\0abcd"].concat();
        let (one, two) = (FORMS[1].1(b"a\n"), FORMS[1].1(b"b\n"));
        let outcome = read(&[&skipped[..], &one, &skipped, &skipped, &two, &skipped].concat());
        assert_eq!((outcome.lines.join("|"), outcome.error), ("a|b".into(), None));
    }
}

#[test]
fn a_truncated_archive_gives_its_whole_lines_and_then_an_error() {
    let text: String = (0..40_000).map(|n| format!("line {n}\n")).collect();
    for (name, pack) in FORMS {
        let archive = pack(text.as_bytes());
        for cut in [archive.len() * 3 / 4, archive.len() - 1] {
            let outcome = read(&archive[..cut]);
            let count = outcome.lines.len();
            assert!(count > 9000 && outcome.lines.iter().eq(text.lines().take(count)), "{name}");
            let expected = format!("line {}: the {name} archive is truncated", count + 1);
            assert_eq!(outcome.error, Some(expected));
        }
    }
}

#[test]
fn damage_is_told_from_a_failure_to_read() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::InvalidInput.into())
        }
    }
    for (name, pack) in FORMS {
        let mut archive = pack("some words\n".repeat(99).as_bytes());
        let failed = Lines::new(archive[..12].chain(Failing)).next_line().map(drop).unwrap_err();
        assert_eq!(failed.kind(), InputErrorKind::Io, "{name}");
        archive[7..14].fill(0xff);
        assert!(read(&archive).error.unwrap().contains(&format!("the {name} archive is damaged")));
    }
}

#[test]
fn a_decoder_has_a_limit_on_its_memory() {
    // An empty frame with a window of 1 GiB, and `a` with a dictionary of that size.
    let zstd = b"\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00".to_vec();
    let mut xz = FORMS[2].1(b"a");
    let end = 12 + usize::from(xz[12]) * 4;
    let size = xz[12..end].windows(2).position(|filter| filter == b"\x21\x01").unwrap() + 14;
    xz[size] = 36;
    let mut sum = flate2::Crc::new();
    sum.update(&xz[12..end]);
    xz[end..end + 4].copy_from_slice(&sum.sum().to_le_bytes());
    for (archive, advice) in [(zstd, "`zstd -dc --long=31`"), (xz, "`xz -dc`")] {
        let error = read(&archive).error.unwrap();
        assert!(error.contains("needs over 128 MiB") && error.ends_with(advice), "{error}");
    }
}
