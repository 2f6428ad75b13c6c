//! Statistics over streams of numbers.

mod figures;
mod grouped;
mod number;
mod observation;
mod quantiles;
mod totals;

pub use figures::Summary;
pub use grouped::Grouped;
pub use number::Number;
pub use observation::Observation;
