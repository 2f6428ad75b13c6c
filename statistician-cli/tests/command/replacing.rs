//! What becomes of an output file that exists, or whose run is interrupted.

use std::io::Write;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::ExitStatusExt;

use crate::support::{Desk, json_lines, with_big_log};

/// Sends a signal to a run that has read most of `big` and waits for more.
fn interrupt(desk: &Desk, arguments: &str, signal: i32) {
    let mut child = desk.spawn(arguments);
    let mut input = child.stdin.take().unwrap();
    input.write_all(desk.read("big").as_bytes()).unwrap();
    desk.out(&format!("kill -{signal} {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(signal));
}

#[test]
fn a_signal_leaves_old_files_as_they_were_and_new_ones_with_whole_records() {
    for signal in [15, 2] {
        let desk = with_big_log();
        desk.out("echo precious | tee old >linked; ln linked other");
        interrupt(&desk, "r -o old --unmatched linked", signal);
        interrupt(&desk, "r --format parquet -o part", signal);
        interrupt(&desk, "r --format jsonl -o new", signal);
        assert_eq!(desk.out("cat old other"), "precious\nprecious\n");
        assert_eq!(desk.out("ls -A"), "big\nlinked\nnew\nold\nother\nr\n");
        let records = desk.read("new");
        assert!(json_lines(&records).len() == records.matches('\n').count());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_was_ignored_stays_so() {
    let desk = Desk::with(&[("r", "up <n>")]);
    let script = "mkfifo in; trap '' HUP; statistician r -o new <in & exec 3>in; echo up 1 >&3
                  until test -s new; do sleep 0.01; done; kill -HUP $!; sleep 0.1
                  echo up 2 >&3; exec 3>&-; wait $! && cat new";
    assert_eq!(desk.out(script), "Rule 0: 1\nRule 0: 2\n");
}

#[test]
fn a_replaced_file_keeps_its_hard_links_and_its_owner() {
    let desk = Desk::with(&[("r", "up <n>"), ("log", "up 1\n")]);
    for old in ["", "short", "much longer than the new contents"] {
        desk.write("old", old);
        assert_eq!(
            desk.out("ln -f old other; statistician r log -o old; cat other"),
            "Rule 0: 1\n"
        );
    }
    desk.write("owned", "old");
    // Only root can give a file away.
    let _ = chown(desk.path("owned"), Some(12), Some(34));
    let owner = || desk.path("owned").metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    desk.out("statistician r log -o owned");
    assert_eq!((owner(), &*desk.read("owned")), (before, "Rule 0: 1\n"));
}

#[test]
fn a_link_to_standard_output_is_appended_to() {
    let desk = Desk::with(&[("r", "up <n>"), ("log", "up 1\n")]);
    desk.out("ln -s /dev/stdout one; ln -s one two; ln -s /dev/fd folder");
    for link in ["one", "two", "folder/1"] {
        let script = format!("echo old >all; statistician r log -o {link} >>all; cat all");
        assert_eq!(desk.out(&script), "old\nRule 0: 1\n", "{link}");
    }
}
