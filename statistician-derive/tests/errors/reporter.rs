// Asking a reporter for what it cannot give.

use statistician::{Reportable, Reporter};

#[derive(Reportable)]
#[rule("up")]
struct Up;

#[derive(Reportable)]
#[rule("down")]
struct Down;

#[derive(Reportable)]
#[rule("say <text>")]
struct Say<'a> {
    text: &'a str,
}

fn main() {
    let mut reporter = Reporter::<(Up, Say)>::new();
    Down::records(&reporter);
    reporter.read_path("log").unwrap();
    Down::records(&Reporter::<(Up,)>::new());
}
