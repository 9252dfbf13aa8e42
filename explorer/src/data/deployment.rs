//! One fleet's deployment, and what the page needs to work out its coverage.

use std::collections::BTreeMap;

use fleetsweep_shared::{FleetResult, Metric, Scenario, SiteId};
use serde::Serialize;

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
        let (sites, reaches) = (site_numbers(result), scenario.reaches());
        let row = |&site: &u32| Some((site, DistanceRow::of(scenario, &reaches, SiteId(site))?));
        Self {
            status: result.outcome.status().as_str(),
            objective: solution.map(|solution| solution.objective),
            bound: solution.map(|solution| solution.bound),
            reason: result.outcome.reason(),
            distances: sites.iter().filter_map(row).collect(),
            sites,
        }
    }
}

/// The site of each vessel, with the vessels in the order of their types.
pub(crate) fn site_numbers(result: &FleetResult) -> Vec<u32> {
    let solution = result.outcome.solution().into_iter();
    solution.flat_map(|it| it.deployment.placements()).map(|placed| placed.site.0).collect()
}

/// The nodes that some type can reach from one site, where no formula gives their distances.
#[derive(Debug, Default, Serialize)]
pub(crate) struct DistanceRow {
    /// Each node's number less the one before it, which compresses to next to nothing.
    node_steps: Vec<u32>,
    distances: Vec<f64>,
}

impl DistanceRow {
    /// `reaches` are the scenario's, ascending.
    pub(crate) fn of(scenario: &Scenario, reaches: &[f64], site: SiteId) -> Option<Self> {
        let Metric::Matrix(matrix) = &scenario.distances.metric else { return None };
        let (mut row, mut before) = (Self::default(), 0);
        for &node in matrix.row(site).0 {
            let distance = scenario.distance(site, node);
            if reaches.last().is_some_and(|&longest| distance <= longest) {
                row.node_steps.push(node.0 - before);
                row.distances.push(shortened(distance, reaches));
                before = node.0;
            }
        }
        Some(row)
    }
}

/// The distance to four digits, unless that would carry it across the edge of some reach.
fn shortened(distance: f64, reaches: &[f64]) -> f64 {
    let short = format!("{distance:.3e}").parse().unwrap_or(distance);
    let outside = |distance: f64| reaches.partition_point(|&reach| reach < distance);
    if outside(short) == outside(distance) { short } else { distance }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortened_distance_stays_on_its_side_of_every_reach() {
        let reaches = [50.0, 123.456];
        assert_eq!(shortened(70.123_456, &reaches), 70.12);
        assert_eq!(shortened(50.000_01, &reaches), 50.000_01);
        assert_eq!(shortened(123.455, &reaches), 123.455);
        assert_eq!(shortened(49.999_99, &reaches), 50.0);
    }
}
