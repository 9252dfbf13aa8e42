//! Finds the cheapest fleet that what is proven so far does not rule out.
//!
//! [`Knowledge`] takes objectives, bounds and cuts in the objective's own units. All that it gives
//! back, and every threshold, is a [merit](crate::Sense::merit), so higher is always better.

mod cheapest;
mod counts;
mod knowledge;
mod pursuit;

pub use counts::{CountBox, Space, Units};
pub use knowledge::Knowledge;
pub use pursuit::{Catch, Hunt, Quarry};
