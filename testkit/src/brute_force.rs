//! The model, computed the slow and obvious way.

use fleetsweep_shared::{Deployment, Fleet, Placement, Scenario, SiteId, TypeId};

/// The objective straight from its definition, with no index.
pub fn score_by_definition(scenario: &Scenario, placements: &[Placement]) -> f64 {
    let mut total = 0.0;
    for mission in scenario.mission_ids() {
        for node in scenario.node_ids() {
            let covers = |placed: &&Placement| {
                (scenario.reach(placed.vessel, mission))
                    .is_some_and(|reach| scenario.distance(placed.site, node) <= reach)
            };
            let earning =
                placements.iter().filter(covers).count().min(scenario.reward.depth as usize);
            let shares: f64 = (0..earning).map(|k| scenario.reward.decay.powi(k as i32)).sum();
            total += scenario.weight(node, mission) * shares;
        }
    }
    total
}

/// The best objective over every deployment of the fleet; `None` if it has none.
pub fn optimum(scenario: &Scenario, fleet: &Fleet) -> Option<f64> {
    let vessels: Vec<TypeId> = (scenario.type_ids())
        .flat_map(|vessel| std::iter::repeat_n(vessel, fleet.count(vessel) as usize))
        .collect();
    best_completion(scenario, fleet, &vessels, &mut Vec::new())
}

fn best_completion(
    scenario: &Scenario,
    fleet: &Fleet,
    vessels: &[TypeId],
    placed: &mut Vec<Placement>,
) -> Option<f64> {
    let Some(&vessel) = vessels.get(placed.len()) else {
        let deployment: Deployment = placed.iter().copied().collect();
        return deployment
            .check(scenario, fleet)
            .ok()
            .map(|()| score_by_definition(scenario, placed));
    };
    // Vessels of one type are alike, so their sites need only be tried in ascending order.
    let first =
        placed.last().filter(|last| last.vessel == vessel).map_or(0, |last| last.site.index());
    (first..scenario.sites.len())
        .filter_map(|site| {
            placed.push(Placement { vessel, site: SiteId::new(site) });
            let best = best_completion(scenario, fleet, vessels, placed);
            placed.pop();
            best
        })
        .max_by(f64::total_cmp)
}

/// Every fleet from `min` to `max` of each type.
pub fn all_fleets(scenario: &Scenario) -> Vec<Fleet> {
    let mut fleets = vec![Vec::new()];
    for vessel in &scenario.types {
        let extend = |counts: &Vec<u32>| {
            (vessel.min..=vessel.max)
                .map(|count| [counts.as_slice(), &[count]].concat())
                .collect::<Vec<_>>()
        };
        fleets = fleets.iter().flat_map(extend).collect();
    }
    fleets.into_iter().map(Fleet::new).collect()
}
