pub mod forms;
mod generics;
mod hygiene;
mod options;
mod pitfalls;
