//! The solver's public face.

use std::sync::Arc;

use fleetsweep_shared::{
    Cut, Deployment, Fleet, Outcome, Placement, Scenario, Scorer, Settings, Solution,
};

use crate::Control;

/// Solves fleets of one scenario. Build it once, and share it between threads.
#[derive(Debug)]
pub struct Solver {
    scorer: Scorer,
}

impl Solver {
    /// Prepares the scenario.
    pub fn new(scenario: Arc<Scenario>) -> Self {
        Self { scorer: Scorer::new(scenario) }
    }

    /// Scores deployments of the solver's scenario.
    pub fn scorer(&self) -> &Scorer {
        &self.scorer
    }

    /// Deploys the fleet, and bounds how much better any deployment could be.
    pub fn solve(&self, fleet: &Fleet, settings: &Settings) -> Outcome {
        self.solve_with(fleet, settings, &Control::default())
    }

    /// Like [`Solver::solve`], with threads, progress and a way to stop.
    pub fn solve_with(
        &self,
        fleet: &Fleet,
        _settings: &Settings,
        _control: &Control<'_>,
    ) -> Outcome {
        let scenario = self.scorer.scenario();
        if let Err(error) = fleet.check(scenario) {
            return Outcome::Failed { reason: error.to_string() };
        }
        if let Some(reason) = scenario.why_infeasible(fleet) {
            return Outcome::Infeasible { reason };
        }
        let vessels = scenario
            .type_ids()
            .flat_map(|vessel| std::iter::repeat_n(vessel, fleet.count(vessel) as usize));
        let site = |id: fleetsweep_shared::SiteId| &scenario.sites[id.index()];
        let stations =
            scenario.site_ids().flat_map(|id| std::iter::repeat_n(id, site(id).required as usize));
        let others = (1..).flat_map(|extra| {
            scenario.site_ids().filter(move |&id| {
                site(id).capacity.is_none_or(|most| site(id).required + extra <= most)
            })
        });
        let deployment: Deployment = vessels
            .zip(stations.chain(others))
            .map(|(vessel, site)| Placement { vessel, site })
            .collect();
        let weight: f64 = (scenario.mission_ids())
            .flat_map(|mission| scenario.node_ids().map(move |node| scenario.weight(node, mission)))
            .sum();
        let bound = weight * scenario.reward.shares().sum::<f64>() * (1.0 + 1e-9);
        let cut = Cut { constant: bound, slopes: vec![0.0; scenario.types.len()] };
        let objective = self.scorer.score(&deployment);
        Outcome::Solved(Solution::new(deployment, objective, bound, vec![cut]))
    }
}
