use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Once};

use serde_json::Value;
use signal_hook::consts::SIGINT;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_statistician");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A shell has its background jobs ignore Ctrl-C, and their children inherit that. A handler is not
/// inherited, so this one gives them the default.
fn hear_ctrl_c() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        signal_hook::flag::register_conditional_default(SIGINT, Arc::new(true.into())).unwrap();
    });
}

/// A directory to run the command in.
pub struct Desk(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn with(files: &[(&str, &str)]) -> Self {
        hear_ctrl_c();
        let desk = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Makes a directory of the project appear under `name`.
    pub fn link(self, name: &str, directory: &str) -> Self {
        std::os::unix::fs::symlink(project(directory), self.path(name)).unwrap();
        self
    }

    /// Runs a line of shell, in which `statistician` is the command under test.
    pub fn run(&self, script: &str) -> Run {
        let output = self.shell(script).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    fn shell(&self, script: &str) -> Command {
        let folder = Path::new(PROGRAM).parent().unwrap().display();
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).current_dir(&self.0);
        shell.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
        shell.env("TZ", "UTC").env_remove("CLICOLOR_FORCE").env_remove("COLUMNS");
        shell
    }

    /// Starts a line of shell with pipes for its output.
    pub fn spawn_script(&self, script: &str) -> Child {
        self.shell(script).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    /// The output of a line of shell that must succeed.
    pub fn out(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!(run.status, 0, "{script}: {run:?}");
        run.out
    }

    /// Checks that a line of shell fails with status 2 and these words.
    pub fn refuses(&self, script: &str, words: &str) {
        let run = self.run(script);
        assert!(run.status == 2 && run.err.contains(words), "{script}: {run:?}");
    }

    /// Starts the command with pipes on all three streams.
    pub fn spawn(&self, arguments: &str) -> Child {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }
}

/// A desk with the rules `r`, and a log `big` of many batches in which every tenth line is unmatched.
pub fn with_big_log() -> Desk {
    let line = |n: u32| {
        if n.is_multiple_of(10) {
            format!("noise {n}\n")
        } else {
            format!("user{} paid {n} at 0.{n}\r\n", n % 7)
        }
    };
    Desk::with(&[
        ("r", "<who> paid <sum:u32> at <rate:f64>"),
        ("big", &(1..=30_000).map(line).collect::<String>()),
    ])
}
