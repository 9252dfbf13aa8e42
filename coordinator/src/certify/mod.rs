//! The certificate of a frontier, and the design that works towards one.
//!
//! No fleet scores more than its lowest cut, or than its own bound if it was solved. A fleet is
//! *open* at a gap ε if that still exceeds `1 + ε` times the best solved fleet that costs no more.
//! Where no fleet of the design space is open, the gap ε is certified. Open fleets are found by
//! branch and bound over the counts. Nothing here does I/O or looks at a clock.

mod certifier;
mod cheapest;
mod counts;
mod hunt;
mod knowledge;
mod planner;
#[cfg(test)]
mod tests;
mod tried;

pub(crate) use certifier::Certifier;
pub(crate) use planner::{DEFAULT_TOLERANCE, Planner, State};
