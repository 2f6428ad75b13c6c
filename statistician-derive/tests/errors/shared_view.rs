// A shared view cannot write.

use statistician::Columns;

#[derive(Columns)]
struct Person {
    age: u8,
}

fn main() {
    let people = vec![Person { age: 1 }];
    Person::by_column(&people).age()[0] = 2;
    *PersonColumns::from(people).row(0).unwrap().age = 2;
}
