// Mistakes in the attributes, and types that cannot have rules.

use statistician::{Columns, Reportable};

#[derive(Reportable)]
struct NoRule;

#[derive(Reportable)]
#[rule("x")]
union Union {
    a: u8,
}

#[derive(Reportable)]
#[rule("<a>")]
struct Tuple(u8);

#[derive(Reportable)]
#[reportable(words = "lower_case", record = "paragraf", display)]
enum Words {
    #[reportable(skip)]
    #[rule("x")]
    Skipped,
    #[rule("<_> y")]
    Dropping,
}

#[derive(Reportable)]
enum Empty {}

#[derive(Reportable)]
#[rule("on the enum")]
enum Misplaced {
    Variant,
}

#[derive(Reportable)]
enum Variants {
    Bare,
    #[example("x")]
    Wrapping(OptionsRecord),
}

#[derive(Reportable)]
#[reportable(colour, borow, crate, name = Options, name = Options)]
#[rule = "a"]
#[rule("b", "c")]
struct Options;

#[derive(Reportable)]
#[reportable(borrow)]
#[rule("<a>")]
struct OnFields {
    #[rule("x")]
    a: u8,
    #[reportable(defualt)]
    b: u8,
}

#[derive(Columns)]
struct NoFields;

fn main() {}
