//! A report on a game's combat log:
//! `cargo run -p statistician-examples --example combat [LOG]`.

use statistician::{InputError, Reportable, Reporter, Summary};

#[derive(Reportable)]
#[rule("[The ]<name> wounds you[ with <attack>] for <amount:u32> point[s] of <kind>[ damage].")]
#[rule("You are wounded for <amount> point[s] of <kind> damage.")]
struct Defense;

#[derive(Reportable)]
#[rule("You wound[ the] <name>[ with <attack>] for <amount:u32> point[s] of <kind>[ damage].")]
#[rule("You reflect <amount> point[s] of <kind> damage to[ the] <name>.")]
#[example("You wound the Moor Troll for 1,204 points of Fire damage.")]
struct Offense;

#[derive(Reportable)]
#[rule("You succumb to your wounds.")]
struct Defeat;

#[derive(Reportable)]
#[rule("Your mighty blow defeated[ the] <name>.")]
struct Victory;

#[derive(Reportable)]
#[rule("You heal <amount:u32> points of your wounds.")]
#[rule("<player> heals you for <amount> of wound damagepoints.")]
struct Healing;

#[derive(Reportable)]
#[rule("You heal yourself for <amount:u32> Power points.")]
#[rule("<player> heals you for <amount> Power points.")]
struct Regen;

#[derive(Reportable)]
#[rule("### <comment> ###")]
struct Comment;

#[derive(Reportable)]
#[rule("<player> defeated[ the] <name>.")]
#[rule("<player> has succumbed to his wounds.")]
#[rule("You have spotted a creature attempting to move stealthily about.")]
#[rule("You sense that a creature is nearby but hidden from your sight.")]
#[rule("[The ]<name> incapacitated you.")]
struct Ignored;

fn main() -> Result<(), InputError> {
    let mut combat =
        Reporter::<(Defense, Offense, Defeat, Victory, Healing, Regen, Comment, Ignored)>::new();
    match std::env::args_os().nth(1) {
        Some(path) => combat.read_path(path)?,
        None => combat.parse(include_str!("data/combat.log")),
    }
    combat.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));

    let damage: Summary = Offense::records(&combat).iter().map(|hit| hit.amount).collect();
    println!("Offense records: {}", damage.count());
    println!("Total damage: {}", damage.sum());
    println!("Average damage: {:.1}", damage.mean().unwrap_or(0.0));

    if let Some(DefenseRecord { name, attack, amount, kind }) = Defense::records(&combat).first() {
        println!(
            "\nFirst Defense record:\n  name: {name:?}\n  attack: {attack:?}\n  amount: {amount}\n  kind: {kind:?}"
        );
    }

    println!("\nUnmatched lines: {}", combat.unmatched().len());
    for line in combat.unmatched() {
        println!("  {}: {:?}", line.number(), line.text());
    }

    println!("\nComments:");
    for record in Comment::records(&combat) {
        println!("  {:?}", record.comment);
    }
    Ok(())
}
