//! Fleetsweep's solver: deploys one fleet, and bounds what any fleet can reach.

mod control;
#[allow(dead_code, unused_imports)]
mod milp;
mod solver;

pub use control::{Control, Progress};
pub use milp::{ModelError, ModelFormat, PlainModel, serve_milp};
pub use solver::Solver;
