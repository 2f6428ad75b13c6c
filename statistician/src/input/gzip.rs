//! All the members of a gzip archive, as one stream.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use super::error::{InputError, InputErrorKind};

/// Unlike flate2's own reader of members, this passes over the padding that tapes and scripts add.
pub(super) struct Members<R> {
    /// `None` after the last member.
    member: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Members<R> {
    pub fn new(archive: R) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(32 * 1024, archive))) }
    }

    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut archive) = self.member.take().map(GzDecoder::into_inner) else {
            return Ok(());
        };
        loop {
            match archive.fill_buf()?.first() {
                None => return Ok(()),
                Some(0 | b'\n' | b'\r') => archive.consume(1),
                Some(0x1f) => break,
                Some(_) => return Err(bad_archive("other data follows the gzip archive".into())),
            }
        }
        self.member = Some(GzDecoder::new(archive));
        Ok(())
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            match member.read(buffer).map_err(explained)? {
                0 if !buffer.is_empty() => self.next_member()?,
                length => return Ok(length),
            }
        }
        Ok(0)
    }
}

fn explained(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => bad_archive("the gzip archive is truncated".into()),
        io::ErrorKind::InvalidInput => bad_archive(format!("the gzip archive is damaged: {error}")),
        _ => error,
    }
}

fn bad_archive(reason: String) -> io::Error {
    InputError::new(InputErrorKind::BadArchive, reason).into()
}
