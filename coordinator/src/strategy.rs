//! How the design `frontier` chooses fleets: it asks for some, and learns from the answers.

use fleetsweep_shared::{Fleet, FleetResult, Guidance};

/// A fleet to solve, perhaps again.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    pub fleet: Fleet,
    /// Where to start, and how hard to work.
    pub guidance: Guidance,
}

/// How far a strategy has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// It has more to ask, or waits for answers.
    Working,
    /// It has done what it set out to, or the space has no feasible fleet.
    Closed,
    /// Fleets that failed, or that more effort does not help, keep the gap above the tolerance.
    Stuck,
}

/// Chooses a sweep's fleets. To resume, a new one learns all the stored results before it plans.
pub(crate) trait Strategy {
    /// Takes in a fleet's record, merged over all its tries, and the highest effort of those.
    fn learn(&mut self, result: &FleetResult, effort: u32);

    /// Up to `want` more fleets to solve. It thinks for a bounded time, so while the state is
    /// `Working` and no request is unanswered, an empty list means: call again.
    fn plan(&mut self, want: usize) -> Vec<Request>;

    /// The gap certified so far, which only falls. `None` while nothing finite is proven.
    fn certified_gap(&self) -> Option<f64>;

    /// How far it had come at the last `plan`.
    fn state(&self) -> State;
}

/// By how many vessels two fleets differ.
pub(crate) fn difference(a: &Fleet, b: &Fleet) -> u32 {
    a.counts().iter().zip(b.counts()).map(|(&a, &b)| a.abs_diff(b)).sum()
}
