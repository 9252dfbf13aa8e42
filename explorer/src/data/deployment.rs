//! One fleet's deployment, and what the page needs to work out its coverage.

use std::collections::BTreeMap;

use fleetsweep_shared::{FleetResult, Scenario};
use serde::Serialize;

use super::{DistanceRow, Selection};

#[derive(Debug, Serialize)]
pub(crate) struct FleetData<'a> {
    status: &'static str,
    objective: Option<f64>,
    bound: Option<f64>,
    reason: Option<&'a str>,
    sites: Vec<u32>,
    distances: BTreeMap<u32, DistanceRow>,
}

impl<'a> FleetData<'a> {
    pub(crate) fn of(scenario: &Scenario, result: &'a FleetResult) -> Self {
        let solution = result.outcome.solution();
        let mut selection = Selection::default();
        if let Some(solution) = solution {
            selection.add_within(scenario, &solution.deployment, usize::MAX);
        }
        Self {
            status: result.outcome.status().as_str(),
            objective: solution.map(|solution| solution.objective),
            bound: solution.map(|solution| solution.bound),
            reason: result.outcome.reason(),
            sites: site_numbers(result),
            distances: selection.rows(scenario).collect(),
        }
    }
}

/// The site of each vessel, with the vessels in the order of their types.
pub(crate) fn site_numbers(result: &FleetResult) -> Vec<u32> {
    let solution = result.outcome.solution().into_iter();
    solution.flat_map(|it| it.deployment.placements()).map(|placed| placed.site.0).collect()
}
