//! Fleetsweep's solver: deploys one fleet, and bounds what any fleet can reach.

mod control;
mod solver;

pub use control::{Control, Progress};
pub use solver::Solver;
