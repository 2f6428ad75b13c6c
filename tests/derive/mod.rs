mod cuts;
mod display;
pub mod forms;
mod generics;
mod hygiene;
mod language;
mod options;
mod pitfalls;
mod words;
