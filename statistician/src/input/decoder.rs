//! Takes bytes through every stage, whether they are read or fed.

use std::io::{self, Read};
use std::path::PathBuf;

use super::batch::Batch;
use super::boundary::Boundary;
use super::bytes::ToUtf8;
use super::container::Unwrapper;
use super::error::InputError;
use super::framing::Joiner;
use super::lines::{Cutter, Numbering};
use super::options::InputOptions;

/// Reads start small, so that a small or a quiet log takes little memory.
const LEAST_READ: usize = 8192;
/// Small enough to stay in a core's cache, and large enough to be worth a thread's while.
const MOST_READ: usize = 128 * 1024;

/// Makes batches of lines or records from the unpacked bytes of one input. It never waits.
///
/// Every method replaces the batch that it is given, which may come out empty. Between calls, the
/// decoder holds only an unended line and an open record.
pub(crate) struct Decoder {
    pub options: InputOptions,
    /// What errors and warnings name.
    pub path: Option<PathBuf>,
    /// The most bytes that one read asks for.
    pub most_read: usize,
    next_read: usize,
    to_utf8: ToUtf8,
    cutter: Cutter,
    numbering: Numbering,
    pub unwrapper: Option<Box<Unwrapper>>,
    pub joiner: Option<Joiner>,
}

/// What comes after the bytes at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Then {
    More,
    End,
    /// The input has broken off, so a last line without a line end is not a whole one.
    Failure,
}

impl Decoder {
    pub fn new(options: &InputOptions) -> Self {
        let InputOptions { encoding, max_line, is_container, is_prefixed } = *options;
        Self {
            options: options.clone(),
            path: None,
            most_read: MOST_READ,
            next_read: LEAST_READ,
            to_utf8: ToUtf8::new(encoding),
            cutter: Cutter::new(max_line, is_container),
            numbering: Numbering::new(max_line, is_container),
            unwrapper: (is_container || is_prefixed).then(|| Unwrapper::new(options).into()),
            joiner: None,
        }
    }

    /// Joins lines into records from here on, starting with those of `batch`, unless that is being done.
    pub fn frame(&mut self, boundary: &Boundary, batch: &mut Batch) {
        if self.joiner.is_none() {
            self.joiner.insert(Joiner::new(boundary, &self.options)).exchange(batch, false);
            self.name_warnings(batch);
        }
    }

    /// Gives what `bytes` complete. After an error, the decoder is of no more use.
    pub fn feed(&mut self, bytes: &[u8], batch: &mut Batch) -> Result<(), InputError> {
        let (mut block, fresh) = self.begin(batch);
        block.truncate(fresh);
        block.extend(bytes);
        self.decode(block, fresh, Then::More, batch)
    }

    /// As [`feed`](Self::feed), with one read and no copy. It gives the number of bytes, or the
    /// reader's own error, after which the decoder can go on.
    pub fn read(
        &mut self,
        reader: &mut impl Read,
        batch: &mut Batch,
    ) -> Result<io::Result<usize>, InputError> {
        let (mut block, fresh) = self.begin(batch);
        block.resize(fresh + self.next_read, 0);
        let read = reader.read(&mut block[fresh..]);
        let length = *read.as_ref().unwrap_or(&0);
        self.next_read = (4 * length).min(self.most_read).max(LEAST_READ);
        block.truncate(fresh + length);
        if block.len() < LEAST_READ / 2 {
            block.shrink_to_fit();
        }
        self.decode(block, fresh, Then::More, batch).map(|()| read)
    }

    /// Numbers the lines as if so many had come before the first.
    #[cfg(feature = "logs")]
    pub fn start_after(&mut self, lines: u64) {
        self.numbering.lines_read = lines;
    }

    /// Whether a record waits for more lines.
    pub fn is_holding(&self) -> bool {
        self.joiner.as_ref().is_some_and(|joiner| joiner.is_holding())
    }

    /// Takes the open record for complete, because the input has gone quiet.
    pub fn flush(&mut self, batch: &mut Batch) {
        batch.clear();
        if let Some(joiner) = self.joiner.as_mut().filter(|joiner| joiner.is_holding()) {
            joiner.exchange(batch, true);
        }
        self.name_warnings(batch);
    }

    /// Gives all that is left at the end of the input.
    pub fn finish(&mut self, batch: &mut Batch) -> Result<(), InputError> {
        self.end(Then::End, batch)
    }

    /// Gives the whole lines that are left where reading has failed, and returns the error with its place.
    pub fn fail(&mut self, cause: io::Error, batch: &mut Batch) -> InputError {
        self.end(Then::Failure, batch).err().unwrap_or_else(|| self.placed(cause.into()))
    }

    pub fn name_warnings(&self, batch: &mut Batch) {
        batch.warnings.iter_mut().for_each(|warning| warning.path.clone_from(&self.path));
    }

    fn placed(&self, error: InputError) -> InputError {
        error.after_line(self.numbering.lines_read).in_file(self.path.as_deref())
    }

    /// A block in the storage of `batch`, and where its new bytes go.
    fn begin(&mut self, batch: &mut Batch) -> (Vec<u8>, usize) {
        let mut block = batch.recycle();
        let fresh = self.cutter.begin(&mut block);
        (block, fresh)
    }

    fn end(&mut self, then: Then, batch: &mut Batch) -> Result<(), InputError> {
        let (mut block, fresh) = self.begin(batch);
        block.truncate(fresh);
        self.decode(block, fresh, then, batch)
    }

    fn decode(
        &mut self,
        mut block: Vec<u8>,
        fresh: usize,
        then: Then,
        batch: &mut Batch,
    ) -> Result<(), InputError> {
        let is_last = then != Then::More;
        self.to_utf8.convert(&mut block, fresh, is_last).map_err(|error| self.placed(error))?;
        self.cutter.cut(&mut block, fresh, then == Then::End);
        self.numbering.fill(batch, block, &self.to_utf8);
        self.unwrapper.iter_mut().for_each(|unwrapper| unwrapper.exchange(batch, is_last));
        self.joiner.iter_mut().for_each(|joiner| joiner.exchange(batch, is_last));
        self.name_warnings(batch);
        Ok(())
    }
}
