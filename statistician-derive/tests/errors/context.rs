use statistician::Reportable;

#[derive(Reportable)]
#[heading("VRF <vrf>")]
#[rule("via <hop>")]
struct Unit;

#[derive(Reportable)]
#[reportable(display)]
#[heading("VRF <vrf> <extra>")]
#[rule("<name>[ <state>]")]
#[detail("MTU <mtu> <both>")]
struct Interface {
    #[reportable(carry)]
    vrf: String,
    #[reportable(column = "NAME")]
    name: String,
    state: String,
    #[reportable(collect)]
    mtu: u32,
    #[reportable(carry, collect)]
    both: Vec<u8>,
}

#[derive(Reportable)]
#[detail("more")]
enum Event {
    #[rule("up")]
    Up,
}

#[derive(Reportable)]
#[reportable(table = "cvs")]
#[rule("<name>")]
struct Row<'a> {
    name: &'a str,
    #[reportable(column_type = "durtion")]
    took: std::time::Duration,
}

fn main() {}
