// Rules that cannot win, and examples that do not land.

use statistician::Reportable;

#[derive(Reportable)]
enum Hidden {
    #[rule("<player> defeated <name>.")]
    Other { player: String, name: String },
    #[rule("Your blow defeated[ the] <name>.")]
    #[example("Your blow defeated the Warg.")]
    Victory { name: String },
}

#[derive(Reportable)]
#[rule("You wound <name> for <amount:u8> points.")]
#[example("You wound Orc for many points.")]
#[example("You wound Orc for 300 points.")]
struct Offense;

#[derive(Reportable)]
#[example("You wound Orc for 3 points.")]
enum Captured {
    Offense(OffenseRecord),
    #[rule("<who> left")]
    Exit { who: String },
    #[rule("turn <side>")]
    #[example("turn left")]
    Turn { side: String },
}

fn main() {}
