enum Event {
    #[rule("You wound[ the] <name> for <amount> point[s].")]
    Offense { name: String, amount: u32 },
    #[rule("<player> casts <spell>.")]
    Cast { player: String, spell: Spell },
    Regen(Regen),
}
