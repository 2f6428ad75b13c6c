//! The logs of one run, and how they are to be read.

use std::collections::HashMap;
use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::event::LogWarning;
use super::folder::files_in;
use super::pipe::{Pipe, Preview};
use super::rotation::Name;
use super::search::Search;
use crate::book::Book;
use crate::input::{InputError, InputErrorKind, InputOptions, Lines, Stop};
use crate::report::LineCounts;

/// What stands for standard input among paths.
const STANDARD: &str = "-";

/// Files, folders and pipes, to be read by one [`Book`](crate::Book).
///
/// A folder stands for its files, with the rotated files of a log before it, oldest first. The
/// logs are read one after another, unless they are [followed](Self::follow) or
/// [merged](Self::merge).
///
/// ```no_run
/// use statistician::{Book, Logs};
///
/// let book = Book::open("app.toml")?;
/// let mut logs = Logs::open(["/var/log/web", "/var/log/db"])?.merge();
/// let warnings = logs.for_each(&book, |entry| {
///     if let Some((found, values)) = entry.record() {
///         println!("{}: {values:?}", book.kinds()[found.kind].name());
///     }
/// })?;
/// warnings.iter().for_each(|warning| eprintln!("{warning}"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Logs {
    pub(super) logs: Vec<Log>,
    pub(crate) options: InputOptions,
    pub(super) threads: usize,
    pub(super) order: Order,
    pub(crate) stop: Option<Stop>,
    pub(crate) counts: LineCounts,
    /// What the text of a record or a line must have to be read at all.
    pub(crate) search: Option<Search>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    InTurn,
    Followed,
    Merged,
}

pub(super) struct Log {
    pub path: PathBuf,
    /// `None` for all but a regular file.
    pub size: Option<u64>,
    /// Whether a folder has brought it in.
    is_found: bool,
    /// A stream that is being read already.
    pub pipe: Option<Pipe>,
    /// What recognising it has found around its lines.
    pub is_container: bool,
    pub is_prefixed: bool,
    pub start: Start,
}

/// Where the reading of a file starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub offset: u64,
    /// The lines before that.
    pub lines: u64,
}

impl Start {
    pub fn numbering<R>(self, mut lines: Lines<R>) -> Lines<R> {
        lines.decoder.start_after(self.lines);
        lines
    }
}

impl Logs {
    /// The logs at some paths, of which `-` is standard input. Nothing is read yet.
    ///
    /// # Errors
    ///
    /// If a path leads nowhere, or to a folder that has no files.
    pub fn open(paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, InputError> {
        let mut logs = Vec::new();
        for path in paths {
            let path = path.as_ref();
            if path == STANDARD || !path.is_dir() {
                logs.push(Log::at(path.to_owned(), false)?);
                continue;
            }
            let files = files_in(path).map_err(|error| unreadable(path, error))?;
            if files.is_empty() {
                let reason = "the folder has no files; hidden files and folders within it are left \
                              out unless they are named";
                return Err(unreadable(path, io::Error::new(io::ErrorKind::NotFound, reason)));
            }
            for (_, path) in files {
                logs.push(Log::at(path, true)?);
            }
        }
        Ok(Self::of(logs))
    }

    /// One log that a reader gives, with the name that messages and `_file` are to have.
    pub fn from_reader(name: impl Into<PathBuf>, reader: impl Read + Send + 'static) -> Self {
        let pipe = Some(Pipe::new(reader));
        Self::of(vec![Log { pipe, ..Log::new(name.into()) }])
    }

    fn of(logs: Vec<Log>) -> Self {
        let (options, counts) = Default::default();
        Self { logs, options, threads: 0, order: Order::InTurn, stop: None, counts, search: None }
    }

    /// Sets how their bytes become lines.
    pub fn options(self, options: InputOptions) -> Self {
        Self { options, ..self }
    }

    /// Sets the number of threads that match lines. The default, zero, means one a core. Results
    /// never depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reads on as the logs grow, across rotation, until it is [stopped](Self::stop_with). Rotated
    /// and compressed files are read once, before the others. This undoes [`merge`](Self::merge).
    pub fn follow(self) -> Self {
        // A reader that fails has to end the wait for more.
        Self { order: Order::Followed, stop: self.stop.or(Some(Stop::new())), ..self }
    }

    /// Interleaves the logs by the first time of each record, in one thread. Each must be in order.
    /// This undoes [`follow`](Self::follow).
    pub fn merge(self) -> Self {
        Self { order: Order::Merged, ..self }
    }

    /// Lets `stop` end the reading, as if the logs had ended. A reading that fails triggers it too.
    pub fn stop_with(self, stop: Stop) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// The path of each log, with the files of a folder in its place.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = &Path> + Clone {
        self.logs.iter().map(|log| &*log.path)
    }

    /// Parts them by the formats of a book that [`recognise`](Self::recognise) has given, each with
    /// the book of its own format. Any other book keeps them together.
    pub fn by_format(mut self, book: &Book) -> Vec<(Book, Self)> {
        let mut sets: Vec<(&Book, Self)> = Vec::new();
        for (index, log) in std::mem::take(&mut self.logs).into_iter().enumerate() {
            let own = if log.is_prefixed { book } else { book.for_log(index) };
            let place = sets.iter().position(|set| std::ptr::eq(set.0, own)).unwrap_or(sets.len());
            if place == sets.len() {
                let (options, stop) = (log.options(&self.options), self.stop.clone());
                sets.push((own, Self { logs: Vec::new(), options, stop, search: None, ..self }));
            }
            sets[place].1.logs.push(log);
        }
        sets.into_iter().map(|(own, logs)| (own.clone(), logs)).collect()
    }

    /// The bytes that they had when they were opened, if all are regular files.
    pub fn total_bytes(&self) -> Option<u64> {
        self.logs.iter().map(|log| log.size).sum()
    }

    /// What became of the lines that have been read.
    pub fn counts(&self) -> LineCounts {
        self.counts
    }

    #[cfg(feature = "query")]
    pub(crate) fn is_merged(&self) -> bool {
        self.order == Order::Merged
    }

    /// Logs that are followed come nearly in order of time as it is.
    #[cfg(feature = "query")]
    pub(crate) fn merge_if_several(&mut self) {
        if self.logs.len() > 1 && !self.is_followed() {
            self.order = Order::Merged;
        }
    }

    pub(crate) fn is_followed(&self) -> bool {
        self.order == Order::Followed
    }

    /// For each log, whether it is read on: the newest file of each name, unless that is
    /// compressed. The warnings are about files that may only seem to be rotated.
    pub(super) fn followed(&self) -> (Vec<bool>, Vec<LogWarning>) {
        let (mut is_followed, mut warnings) = (vec![false; self.logs.len()], Vec::new());
        if !self.is_followed() {
            return (is_followed, warnings);
        }
        let mut names: Vec<_> = self.paths().map(Name::of).zip(0..).collect();
        names.retain(|(name, _)| !name.is_compressed);
        names.sort();
        // For each name in a folder, its newest file, until there has been a warning about it.
        let mut newest: HashMap<_, Option<(&Name, &PathBuf)>> = HashMap::new();
        for (name, index) in names.iter().rev() {
            let path: &PathBuf = &self.logs[*index].path;
            let found = newest.entry((path.parent(), &name.log)).or_insert_with(|| {
                is_followed[*index] = true;
                Some((name, path))
            });
            if let Some((_, log)) =
                found.take_if(|(own, _)| own.is_doubtful() && name.is_older_file_of(own))
            {
                warnings.push(LogWarning::NotFollowed(path.clone(), log.clone()));
            }
        }
        (is_followed, warnings)
    }
}

impl Log {
    fn at(path: PathBuf, is_found: bool) -> Result<Self, InputError> {
        let file = (path != Path::new(STANDARD)).then(|| path.metadata()).transpose();
        let file = file.map_err(|error| unreadable(&path, error))?;
        let size = file.filter(|file| file.is_file()).map(|file| file.len());
        Ok(Self { size, is_found, ..Self::new(path) })
    }

    fn new(path: PathBuf) -> Self {
        let (size, is_found, pipe, is_container, is_prefixed, start) = Default::default();
        Self { path, size, is_found, pipe, is_container, is_prefixed, start }
    }

    /// How it is read, given how all logs are.
    pub fn options(&self, all: &InputOptions) -> InputOptions {
        all.clone()
            .container(all.is_container || self.is_container)
            .prefixed(all.is_prefixed || self.is_prefixed)
    }

    pub fn open_from(&self, offset: u64) -> Result<Box<dyn Read + Send>, InputError> {
        if offset == 0 {
            return self.open();
        }
        let file =
            File::open(&self.path).and_then(|mut it| it.seek(SeekFrom::Start(offset)).map(|_| it));
        Ok(Box::new(file.map_err(|error| unreadable(&self.path, error))?))
    }

    /// Shows `look` the first lines without using up a pipe. A live one is shown again whenever more
    /// has come, until `is_enough`. Half a line is then an error if `needs_whole_lines`.
    pub fn peek<T>(
        &mut self,
        options: &InputOptions,
        needs_whole_lines: bool,
        look: impl Fn(Lines<&mut dyn Read>) -> Result<T, InputError>,
        mut is_enough: impl FnMut(&T) -> bool,
    ) -> Result<T, InputError> {
        let options = self.options(options);
        if self.size.is_some() {
            return look(options.read::<&mut dyn Read>(&mut self.open()?).with_path(&self.path));
        }
        let pipe = self.pipe.take().map_or_else(|| self.open().map(Pipe::new), Ok)?;
        let pipe = self.pipe.insert(pipe);
        loop {
            let mut preview =
                if needs_whole_lines { Preview::whole_lines_of(pipe) } else { Preview::of(pipe) };
            let seen = look(options.read::<&mut dyn Read>(&mut preview).with_path(&self.path));
            if !preview.is_cut_short || seen.as_ref().is_ok_and(&mut is_enough) {
                return seen;
            }
        }
    }

    pub fn open(&self) -> Result<Box<dyn Read + Send>, InputError> {
        if self.path == Path::new(STANDARD) {
            return Ok(Box::new(io::stdin()));
        }
        Ok(Box::new(File::open(&self.path).map_err(|error| unreadable(&self.path, error))?))
    }

    /// Whether a read may wait for good. Standard input does not where it is a regular file.
    pub fn may_wait(&self) -> bool {
        self.size.is_none() && !(self.path == Path::new(STANDARD) && is_standard_input_a_file())
    }

    /// Whether the error only shows that a file of a folder is no log.
    pub fn may_skip(&self, error: &InputError) -> bool {
        self.is_found && error.kind() == InputErrorKind::Unsupported
    }
}

#[cfg(unix)]
fn is_standard_input_a_file() -> bool {
    use std::os::fd::AsFd;
    let input = io::stdin().as_fd().try_clone_to_owned().map(File::from);
    input.and_then(|input| input.metadata()).is_ok_and(|input| input.is_file())
}

#[cfg(not(unix))]
fn is_standard_input_a_file() -> bool {
    false
}

pub(super) fn unreadable(path: &Path, error: io::Error) -> InputError {
    InputError::from(error).in_file(Some(path))
}

impl fmt::Debug for Logs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.paths()).finish()
    }
}
