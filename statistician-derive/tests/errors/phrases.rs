use statistician::Reportable;

#[derive(Reportable)]
#[phrase(endpoint = "<address:ip>:<port:u61>")]
#[phrase(spare = "[a", endpoint = "again")]
#[rule("from <from:@endpoint>")]
#[rule("to <@endpont>")]
struct Link;

#[derive(Reportable)]
#[phrase("<a>")]
#[phrase(a = "x<@b>", b = "y<@a>", pair = "<key>=<value>")]
enum Line {
    #[rule("<@a>")]
    Circle,
    #[phrase(own = "x")]
    #[rule("<key> <@pair>")]
    Clash { key: String, value: String },
    #[rule("text <0:@pair>")]
    Text(String),
    #[rule("maybe <0?:@pair>")]
    Maybe(Pair),
    #[rule("none<0=300>")]
    Constant(u8),
}

struct Pair {
    key: String,
    value: String,
}

fn main() {}
