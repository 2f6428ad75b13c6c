#[rule("<0>,<1> -> <2>,<3>")]
struct Segment(u32, u32, u32, u32);
