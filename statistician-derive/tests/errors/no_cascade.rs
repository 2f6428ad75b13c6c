// One mistake gives one error: none follow where the type is used.

use statistician::{Reportable, Reporter};

#[derive(Reportable)]
#[reportable(nme = Hit)]
#[rule("hit <name>[ with <attack>] for <amount:u32 points")]
struct Offense;

#[derive(Reportable)]
#[rule("heal [<amount>")]
#[example("heal 3")]
struct Regen {
    amount: u32,
}

#[derive(Reportable)]
struct Silent {
    amount: u32,
}

#[derive(Reportable)]
enum Event {
    Offense(Hit),
    Regen(Regen),
}

fn main() {
    let hit: Hit = Offense::parse("").unwrap();
    let _: (String, Option<String>, u32) = (hit.name, hit.attack, hit.amount);
    let mut reporter = Reporter::<(Offense, Event, Silent)>::new();
    reporter.read_path("log").unwrap();
    let _: u32 = Silent::records(&reporter)[0].amount + "".parse::<Regen>().unwrap().amount;
}
