//! What the planner remembers of each fleet that has been tried.

use std::collections::HashMap;

use fleetsweep_shared::{Cut, Deployment, Fleet, OPTIMAL_GAP, Outcome, ParetoPoint};

use super::hunt::{Catch, Hunt, Quarry};
use super::knowledge::Knowledge;

/// A fleet is given up after this effort, or after so many tries in a row that gained nothing.
const MOST_EFFORT: u32 = 12;
const MOST_VAIN_TRIES: u32 = 3;
/// Some tenths of a second. A tie changes no figure, so its search may be cut short.
const WORK_A_TIE: u64 = 1_000_000_000;

#[derive(Default)]
pub(super) struct Tried {
    /// `None` if it failed.
    pub deployment: Option<Deployment>,
    pub effort: u32,
    objective: f64,
    bound: f64,
    cuts: usize,
    vain_tries: u32,
}

impl Tried {
    /// Takes in the fleet's merged record, and returns its new cuts. A retry that failed leaves the
    /// record as it was, and so counts as vain.
    pub fn update<'a>(&mut self, outcome: &'a Outcome, effort: u32) -> &'a [Cut] {
        self.effort = self.effort.max(effort);
        let Some(solution) = outcome.solution() else { return &[] };
        let has_gained = self.deployment.is_none()
            || solution.objective > self.objective
            || solution.bound < self.bound;
        self.vain_tries = if has_gained { 0 } else { self.vain_tries + 1 };
        (self.objective, self.bound) = (solution.objective, solution.bound);
        self.deployment = Some(solution.deployment.clone());
        solution
            .cuts
            .get(std::mem::replace(&mut self.cuts, solution.cuts.len())..)
            .unwrap_or_default()
    }

    pub fn is_given_up(&self) -> bool {
        self.deployment.is_none()
            || self.effort >= MOST_EFFORT
            || self.vain_tries >= MOST_VAIN_TRIES
    }

    fn is_undecided(&self) -> bool {
        !self.is_given_up() && self.bound > self.objective * (1.0 + OPTIMAL_GAP)
    }
}

/// A fleet that may yet tie with the point on cost and objective, and would then take its place.
pub(super) fn tied_rival(
    known: &Knowledge,
    tried: &HashMap<Fleet, Tried>,
    point: &ParetoPoint,
) -> Option<Fleet> {
    let (cost, vessels) = (known.space.cost(point.fleet.counts()), point.fleet.vessels());
    let could_win = |fleet: &Fleet| {
        known.space.cost(fleet.counts()) == cost
            && (fleet.vessels(), fleet) < (vessels, &point.fleet)
            && tried.get(fleet).is_none_or(Tried::is_undecided)
    };
    let threshold =
        |_| if point.objective > 0.0 { point.objective * (1.0 - 1e-9) } else { f64::NEG_INFINITY };
    let quarry = Quarry {
        known,
        most_cost: cost,
        most_vessels: vessels,
        threshold: &threshold,
        skips_dominated: false,
        accepts: &could_win,
    };
    match Hunt::new(known).pursue(&quarry, &mut { WORK_A_TIE }) {
        Catch::Fleet(rival) => Some(rival),
        Catch::Nothing | Catch::OutOfWork => None,
    }
}
