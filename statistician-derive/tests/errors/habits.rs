// What works with other crates gets one error that says what to write here.

use std::collections::HashMap;
use std::time::Duration;

use statistician::{Reportable, scan};

#[derive(Reportable)]
#[rule("<list> <took> <map>")]
struct Plain {
    list: Vec<u32>,
    took: Duration,
    map: HashMap<String, String>,
}

mod chrono {
    pub struct NaiveDate;
    pub struct DateTime<Zone>(Zone);
    pub struct Utc;
}

#[derive(Reportable)]
#[rule("<day:time(%F)> <at:time>")]
struct OtherTimes {
    day: chrono::NaiveDate,
    at: chrono::DateTime<chrono::Utc>,
}

fn length(text: &str) -> usize {
    text.len()
}

fn number(text: &str) -> Result<u8, std::num::ParseIntError> {
    text.parse()
}

#[derive(Reportable)]
#[rule("<a> <b> <c>")]
struct Functions {
    #[reportable(with = |text: &str| text.parse())]
    a: u8,
    #[reportable(with = length)]
    b: usize,
    #[reportable(with = number)]
    c: u32,
}

#[derive(Reportable)]
#[rule("<name>")]
struct Static {
    name: &'static str,
}

#[derive(Reportable)]
#[rule("took {n} ms")]
struct Braces {
    n: u32,
}

#[derive(Reportable)]
#[rule("<0>,<1>")]
struct Point(u8, u8);

#[derive(Reportable)]
#[rule("at <point:Point>")]
struct Generated;

#[derive(Reportable)]
#[reportable(display)]
#[rule("at <0>")]
struct Unwritable(Point);

#[derive(Reportable)]
#[rule("<a:u8,...> <b:u8?,...> <c:pairs> <d:json> <e:duration>")]
struct Collections {
    a: u8,
    b: Vec<u8>,
    c: Point,
    d: Point,
    e: u64,
}

#[derive(Reportable)]
#[rule("<level:INFO|WARN> <ports:u8,...> <body:json>")]
#[example("NOTE 1 {}")]
#[example("INFO 1,300 {}")]
#[example("INFO 1 {a}")]
struct Examples;

fn main() {
    let _ = scan!("1", "<n:u33>");
}
