use statistician::Reportable;

#[derive(Reportable)]
#[rule("You wound <name> for <amount:u33> points.")]
struct Offense;

fn main() {
    let _: u32 = Offense::parse("").unwrap().amount;
}
