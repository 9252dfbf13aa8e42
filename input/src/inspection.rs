//! A scenario with an account of how it was read, and of the demand that no fleet can serve.

use fleetsweep_shared::{Metric, NodeId, Scenario, SiteId};

use crate::fault::Findings;
use crate::geo::{PlaceIndex, Space};

/// A scenario, with what its author should know of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// The scenario.
    pub scenario: Scenario,
    /// What was read, in a line of words for each file and step.
    pub notes: Vec<String>,
    /// What is allowed but may not be meant, in words.
    pub warnings: Vec<String>,
    /// For each mission, the nodes of some weight that no vessel reaches from any site.
    pub unreachable: Vec<Vec<NodeId>>,
}

impl Inspection {
    pub(crate) fn new(scenario: Scenario, findings: &Findings) -> Self {
        let gaps = distances_to_nearest_site(&scenario);
        let on_offer =
            || scenario.type_ids().filter(|vessel| scenario.types[vessel.index()].max > 0);
        let unreachable = scenario.mission_ids().map(|mission| {
            let reach = on_offer()
                .filter_map(|vessel| scenario.reach(vessel, mission))
                .fold(-1.0, f64::max);
            let is_missed =
                |node: &NodeId| gaps[node.index()] > reach && scenario.weight(*node, mission) > 0.0;
            scenario.node_ids().filter(is_missed).collect()
        });
        let unreachable = unreachable.collect();
        let mut warnings = findings.warnings.take();
        warnings.extend(doubts(&scenario));
        Self { scenario, notes: findings.notes.take(), warnings, unreachable }
    }
}

/// What would make every sweep of the scenario pointless.
fn doubts(scenario: &Scenario) -> Vec<String> {
    let fewest: u64 = scenario.types.iter().map(|vessel| u64::from(vessel.min)).sum();
    let most: u64 = scenario.types.iter().map(|vessel| u64::from(vessel.max)).sum();
    let mut doubts = Vec::new();
    if most < scenario.required_vessels() {
        let required = scenario.required_vessels();
        doubts.push(format!("no fleet is feasible: the stations require {required} vessels, and the types' max add up to {most}"));
    }
    if let Some(capacity) = scenario.total_capacity().filter(|&capacity| capacity < fewest) {
        doubts.push(format!("no fleet is feasible: the sites hold {capacity} vessels, and the types' min add up to {fewest}"));
    }
    if scenario
        .mission_ids()
        .all(|mission| scenario.node_ids().all(|node| scenario.weight(node, mission) == 0.0))
    {
        doubts.push("every weight is 0, so every fleet scores 0".into());
    }
    doubts
}

/// For each node, how far the nearest site with room for a vessel is.
fn distances_to_nearest_site(scenario: &Scenario) -> Vec<f64> {
    let open =
        || scenario.site_ids().filter(|site| scenario.sites[site.index()].capacity != Some(0));
    if let Metric::Matrix(matrix) = &scenario.distances.metric {
        let mut gaps = vec![f64::INFINITY; scenario.nodes.len()];
        for (nodes, distances) in open().map(|site| matrix.row(site)) {
            for (node, distance) in nodes.iter().zip(distances) {
                gaps[node.index()] = gaps[node.index()].min(distance * scenario.distances.detour);
            }
        }
        return gaps;
    }
    let mut index = None;
    let mut gap = |node: NodeId| {
        let position = scenario.nodes[node.index()].position?;
        // Where the nodes are the sites, as they mostly are, no index is needed.
        let twin = scenario.sites.get(node.index());
        if twin.is_some_and(|site| site.position == Some(position) && site.capacity != Some(0)) {
            return Some(0.0);
        }
        let index = index.get_or_insert_with(|| {
            let space = Space::of(position, &scenario.distances);
            let point = |site: SiteId| {
                Some((site.index(), space.point(scenario.sites[site.index()].position?)))
            };
            PlaceIndex::new(space, open().filter_map(point))
        });
        Some(scenario.distance(SiteId::new(index.nearest(position)?.0), node))
    };
    scenario.node_ids().map(|node| gap(node).unwrap_or(f64::INFINITY)).collect()
}
