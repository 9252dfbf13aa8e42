//! Every result of a sweep as columns, which are smaller and parse faster than rows.

use std::collections::BTreeMap;

use fleetsweep_shared::{Cost, FleetResult, Scenario, SweepStatus};
use serde::Serialize;

#[derive(Debug, Default, Serialize)]
pub(crate) struct ResultColumns {
    revision: u64,
    certified_gap: Option<f64>,
    space_max_cost: Option<f64>,
    space_max_vessels: Option<u32>,
    /// A count for each type, fleet after fleet.
    counts: Vec<u32>,
    cost: Vec<f64>,
    status: Vec<&'static str>,
    objective: Vec<Option<f64>>,
    bound: Vec<Option<f64>>,
    /// By row, for the fleets without a deployment.
    reasons: BTreeMap<usize, String>,
}

impl ResultColumns {
    /// Read `sweep` before its results: they only improve, so its gap then holds for them too.
    pub(crate) fn of(sweep: &SweepStatus) -> Self {
        Self {
            revision: sweep.revision,
            certified_gap: sweep.certified_gap,
            space_max_cost: sweep.limits.max_cost.map(Cost::to_f64),
            space_max_vessels: sweep.limits.max_vessels,
            ..Self::default()
        }
    }

    pub(crate) fn push(&mut self, scenario: &Scenario, result: &FleetResult) {
        let solution = result.outcome.solution();
        self.reasons.extend(result.outcome.reason().map(|why| (self.cost.len(), why.to_owned())));
        self.counts.extend(result.fleet.counts());
        self.cost.push(scenario.cost(&result.fleet).to_f64());
        self.status.push(result.outcome.status().as_str());
        self.objective.push(solution.map(|solution| solution.objective));
        self.bound.push(solution.map(|solution| solution.bound));
    }
}
