//! `Lines::follow` and `Logs`.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use statistician::logs::{Event, LogWarning};
use statistician::{Book, InputError, Lines, Logs, Reportable, Stop};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Reportable)]
#[rule("job <0>")]
struct Job(u32);

fn append(path: &Path, bytes: impl AsRef<[u8]>) {
    let mut file = OpenOptions::new().create(true).append(true).open(path).unwrap();
    file.write_all(bytes.as_ref()).unwrap();
}

fn gzip(text: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

fn texts(logs: &mut Logs, book: &Book) -> (Vec<String>, Vec<LogWarning>) {
    let mut texts = Vec::new();
    let warnings = logs.for_each(book, |entry| texts.push(entry.line().text().to_owned())).unwrap();
    (texts, warnings)
}

#[test]
fn a_followed_log_goes_on_across_rotation_until_another_thread_stops_it() {
    let folder = TempDir::new().unwrap();
    let log = folder.path().join("app.log");
    append(&log, "job 1\njob 2");
    let lines = Lines::follow(&log).unwrap();
    let (stop, (sender, jobs)) = (lines.stop_handle(), mpsc::channel());
    let reader = thread::spawn(move || {
        let mut records = lines.parse::<Job>();
        while let Some(job) = records.next() {
            sender.send((records.line(), job.unwrap().0)).unwrap();
        }
    });
    let next = || jobs.recv_timeout(PATIENCE).unwrap();
    assert_eq!(next(), (1, 1));
    append(&log, "0");
    fs::rename(&log, folder.path().join("app.log.1")).unwrap();
    // The next file has an encoding of its own.
    let wide = "\u{feff}job 3\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    append(&log, wide.collect::<Vec<_>>());
    assert_eq!([next(), next()], [(2, 20), (1, 3)]);
    append(&folder.path().join("app.log.2"), "job 99\n");
    fs::remove_file(&log).unwrap();
    fs::remove_file(folder.path().join("app.log.2")).unwrap();
    append(&log, "job 4\njob 5");
    assert_eq!(next(), (1, 4));
    stop.stop();
    reader.join().unwrap();
    assert_eq!(jobs.iter().collect::<Vec<_>>(), [(2, 5)]);
}

#[test]
fn a_followed_record_is_complete_once_the_log_is_quiet() {
    let folder = TempDir::new().unwrap();
    let log = folder.path().join("app.log");
    append(&log, "a\n b\n");
    let book = Book::from_toml("record = 'indented'").unwrap();
    let mut lines = Lines::follow(&log).unwrap().framed_by(&book);
    assert_eq!(lines.next_line().unwrap().unwrap().text(), "a\n b");
    lines.stop_handle().stop();
    assert!(lines.next_line().unwrap().is_none());
}

#[test]
fn a_stop_in_the_middle_of_a_large_log_gives_whole_lines_only() {
    let folder = TempDir::new().unwrap();
    let log = folder.path().join("app.log");
    append(&log, "job 123456\n".repeat(400_000));
    let lines = Lines::follow(&log).unwrap();
    lines.stop_handle().stop();
    let jobs: Vec<u32> = lines.parse::<Job>().map(|job| job.unwrap().0).collect();
    assert!((1..400_000).contains(&jobs.len()) && jobs.iter().all(|job| *job == 123_456));
}

#[test]
fn what_cannot_be_followed_is_named() {
    let folder = TempDir::new().unwrap();
    for path in [folder.path().join("none"), folder.path().into()] {
        assert_eq!(Lines::follow(&path).unwrap_err().path(), Some(&*path));
    }
}

#[test]
fn a_folder_is_read_oldest_first_and_its_warnings_are_data() {
    let folder = TempDir::new().unwrap();
    let write = |name: &str, bytes: &[u8]| append(&folder.path().join(name), bytes);
    write("a.log", b"3\n\nZo\xeb\n");
    write("a.log-202612", b"2\n");
    write("a.log-202611.gz", &gzip("1\n"));
    write("b", b"\x7fELF");
    let mut logs = Logs::open([folder.path()]).unwrap();
    let (texts, warnings) = texts(&mut logs, &Book::from_lines("<n:u8>").unwrap());
    assert_eq!(texts, ["1", "2", "3", "", "Zoë"]);
    let [LogWarning::Input(encoding), LogWarning::Skipped(binary)] = &warnings[..] else {
        panic!("{warnings:?}")
    };
    assert_eq!((encoding.line(), binary.path()), (3, Some(&*folder.path().join("b"))));
    let counts = logs.counts();
    assert_eq!((counts.matched, counts.blank, counts.unmatched), (3, 1, 1));
}

#[test]
fn merged_logs_come_in_order_of_time_whatever_their_size_and_form() {
    let folder = TempDir::new().unwrap();
    let mut all = Vec::new();
    for log in 0..6 {
        let seconds = (log..[30, 30_000][log % 2]).step_by(6);
        let lines: Vec<_> =
            seconds.map(|second| format!("{} x\n", 1_700_000_000 + second)).collect();
        let path = folder.path().join(format!("{log}-x"));
        append(&path, if log < 3 { gzip(&lines.concat()) } else { lines.concat().into() });
        all.extend(lines.iter().map(|line| line.trim().to_owned()));
    }
    all.sort();
    let book = Book::from_lines("<at:time(%s)> x").unwrap();
    let (texts, warnings) = texts(&mut Logs::open([folder.path()]).unwrap().merge(), &book);
    assert!(texts == all && warnings.is_empty());
}

#[test]
fn a_reader_that_fails_ends_the_following() {
    let folder = TempDir::new().unwrap();
    ["a", "b"].iter().for_each(|name| append(&folder.path().join(name), "1\n"));
    let mut logs = Logs::open([folder.path()]).unwrap().follow();
    let read = logs.read(
        &Book::from_lines("<n:u8>").unwrap(),
        |(): &mut (), _| {},
        |event| match event {
            Event::Part(()) => Err(InputError::from(std::io::Error::other("enough"))),
            _ => Ok(()),
        },
    );
    assert_eq!(read.unwrap_err().to_string(), "enough");
}

#[test]
fn followed_logs_are_read_side_by_side() {
    let folder = TempDir::new().unwrap();
    let path = |log: usize| folder.path().join(format!("{log}-x"));
    (0..50).for_each(|log| append(&path(log), if log % 2 == 0 { "0\n" } else { "" }));
    let (stop, (sender, seen)) = (Stop::new(), mpsc::channel());
    let mut logs = Logs::open((0..50).map(path)).unwrap().follow().stop_with(stop.clone());
    let reader = thread::spawn(move || {
        let book = Book::from_lines("<n:u8>").unwrap();
        logs.for_each(&book, |entry| sender.send((entry.log(), entry.line().number())).unwrap())
    });
    let next = || seen.recv_timeout(PATIENCE).unwrap();
    assert!((0..25).all(|_| next().0 % 2 == 0));
    for (log, line) in [(49, 1), (0, 2), (7, 1)] {
        append(&path(log), "1\n");
        assert_eq!(next(), (log, line));
    }
    stop.stop();
    assert!(reader.join().unwrap().unwrap().is_empty());
}

#[test]
fn a_sample_does_not_use_up_a_pipe_or_hide_its_error() {
    struct Failing;
    impl std::io::Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::ErrorKind::ConnectionReset.into())
        }
    }
    let mut logs = Logs::from_reader("pipe", std::io::Read::chain(&b"a=1 b=2\n"[..], Failing));
    let sample = logs.sample().unwrap();
    assert_eq!((sample.format().unwrap().name(), sample.lines().len()), ("logfmt", 1));
    let mut records = 0;
    let read = logs.for_each(&Book::stock("logfmt").unwrap(), |_| records += 1);
    assert_eq!(
        (records, read.unwrap_err().io_error_kind()),
        (1, std::io::ErrorKind::ConnectionReset)
    );
}
