//! Statistics over streams of numbers.

pub(crate) mod distinct;
mod figures;
mod grouped;
mod number;
mod observation;
mod quantiles;
#[cfg(feature = "time")]
pub(crate) mod steps;
mod totals;

pub use figures::Summary;
pub use grouped::Grouped;
pub use number::Number;
pub use observation::Observation;
#[cfg(feature = "time")]
pub use steps::Steps;
