// Mistakes in reading a stream and in writing back.

use statistician::{Lines, Reportable};

#[derive(Reportable)]
#[rule("<0> left")]
struct Exit<'a>(&'a str);

#[derive(Reportable)]
#[reportable(missing = "")]
#[rule("<0?>;")]
struct Unwritten(Option<u8>);

#[derive(Reportable)]
#[reportable(display, missing = "none")]
#[rule("<0?>;")]
struct Unreadable(Option<u8>);

fn main() {
    let _ = Lines::new(&b""[..]).parse::<Exit>();
    let _ = Exit("ada").try_to_line();
}
