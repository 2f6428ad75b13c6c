//! Timing whole processes, which take too long for criterion's sampling.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

pub fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The release build of the command, unless `STATISTICIAN` names another.
pub fn built_command() -> PathBuf {
    std::env::var_os("STATISTICIAN").map(PathBuf::from).unwrap_or_else(|| {
        let arguments: [&str; 4] = ["build", "--release", "-p", "statistician-cli"];
        seconds(Command::new("cargo").args(arguments).current_dir(project()));
        project().join("target/release/statistician")
    })
}

/// The seconds that a command takes, with its output thrown away.
pub fn seconds(command: &mut Command) -> f64 {
    let start = Instant::now();
    let output = command.stdout(Stdio::null()).output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    start.elapsed().as_secs_f64()
}

/// The most memory that a command holds, where the system shows it.
pub fn peak_mib(command: &mut Command) -> Option<f64> {
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let mut peak: Option<f64> = None;
    while child.try_wait().unwrap().is_none() {
        let status: String =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kib: Option<f64> = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok()
        });
        peak = kib.map(|kib| kib / 1024.0).or(peak);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(child.wait().unwrap().success(), "{command:?}");
    peak
}
