// Mistakes between rules and types.

use statistician::Reportable;

#[derive(Reportable)]
#[rule("hit for <amout> by <attacker>")]
struct Names {
    amount: u32,
    kind: String,
}

#[derive(Reportable)]
#[rule("[<level>] <user?> <host>")]
#[rule("quiet <level> <user>")]
struct Optional {
    level: String,
    user: String,
    host: String,
}

#[derive(Reportable)]
#[rule("<a:u32> <b:ip> <c:hex> <d:quoted> <e:time(%F)> <f:String>")]
struct Types<'a> {
    a: u64,
    b: String,
    c: f64,
    d: &'a str,
    e: statistician::jiff::Timestamp,
    f: u8,
}

#[derive(Clone, Debug, PartialEq)]
struct Opaque;

#[derive(Reportable)]
#[rule("<thing> <list>")]
struct Unparsable {
    thing: Opaque,
    list: Option<Vec<u8>>,
}

#[derive(Reportable)]
#[rule("<self> <text:&str> <odd:A B> <thing:Opaque> <n:Option<u8>>")]
struct Generated;

#[derive(Reportable)]
enum Wrapping {
    Plain(Opaque),
    Unit(Generated),
}

fn main() {}
