mod archives;
mod containers;
mod cuts;
mod forms;
mod records;
mod threads;
mod values;

use std::io::{self, Read, Write};

use flate2::{Compression, write::GzEncoder};
use statistician::{InputOptions, Lines};

/// Everything that reading an input gives.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    lines: Vec<String>,
    warnings: Vec<String>,
    error: Option<String>,
}

fn drain(mut lines: Lines<impl Read>) -> Outcome {
    let mut outcome = Outcome::default();
    loop {
        match lines.next_line() {
            Ok(Some(line)) => {
                outcome.lines.push(line.text().into());
                assert_eq!(line.number(), outcome.lines.len() as u64);
            }
            Ok(None) => break,
            Err(error) => assert_eq!(outcome.error.replace(error.to_string()), None),
        }
    }
    outcome.warnings = lines.take_warnings().iter().map(ToString::to_string).collect();
    outcome
}

fn read(bytes: &[u8]) -> Outcome {
    drain(InputOptions::new().read(bytes))
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Stands for a pipe that has nothing more to give yet.
struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("this read would wait for the writer")
    }
}
