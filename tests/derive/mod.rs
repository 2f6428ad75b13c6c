mod cuts;
mod display;
pub mod forms;
mod generics;
mod hygiene;
pub mod language;
mod options;
mod pitfalls;
pub mod words;
