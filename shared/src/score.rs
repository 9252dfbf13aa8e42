//! What a deployment is worth: the one definition that solver, coordinator and views all use.

use std::sync::Arc;

use crate::{Deployment, MissionId, ReachIndex, Scenario};

/// Scores deployments of one scenario. Building one indexes the nodes, so keep it.
///
/// A deployment from outside must pass [`Deployment::check`] first: an unknown site or type panics.
#[derive(Debug)]
pub struct Scorer {
    index: ReachIndex,
}

/// The share of demand nodes that at least one vessel covers.
#[derive(Clone, Debug, PartialEq)]
pub struct Covered {
    /// On any mission.
    pub overall: f64,
    /// On each mission, in the scenario's order.
    pub by_mission: Vec<f64>,
}

impl Scorer {
    /// Indexes the scenario's nodes.
    pub fn new(scenario: Arc<Scenario>) -> Self {
        Self { index: ReachIndex::new(scenario) }
    }

    /// The scenario that it scores for.
    pub fn scenario(&self) -> &Arc<Scenario> {
        self.index.scenario()
    }

    #[doc(hidden)]
    pub fn index(&self) -> &ReachIndex {
        &self.index
    }

    /// The objective, to 14 significant digits, so that equal values compare equal however they add up.
    pub fn score(&self, deployment: &Deployment) -> f64 {
        let scenario = self.scenario();
        let mut earned = vec![0.0];
        for share in scenario.reward.shares().take(deployment.placements().len()) {
            earned.push(earned[earned.len() - 1] + share);
        }
        let (mut sum, mut lost) = (0.0, 0.0);
        for (mission, counts) in scenario.mission_ids().zip(self.counts_in_order(deployment)) {
            for (&node, count) in
                self.index.order().iter().zip(counts).filter(|&(_, count)| count > 0)
            {
                // Kahan's summation: a million terms would otherwise cost six digits.
                let term = scenario.weight(node, mission)
                    * earned[(count as usize).min(earned.len() - 1)]
                    - lost;
                let next = sum + term;
                lost = (next - sum) - term;
                sum = next;
            }
        }
        if sum < 1e14 && sum.fract() == 0.0 {
            return sum;
        }
        format!("{sum:.13e}").parse().unwrap_or(sum)
    }

    /// How many vessels cover each node: a list for each mission, both in the scenario's order.
    pub fn counts(&self, deployment: &Deployment) -> Vec<Vec<u32>> {
        let in_scenario_order = |counts: Vec<u32>| {
            let mut by_node = vec![0; counts.len()];
            for (node, count) in self.index.order().iter().zip(counts) {
                by_node[node.index()] = count;
            }
            by_node
        };
        self.counts_in_order(deployment).into_iter().map(in_scenario_order).collect()
    }

    /// The share of nodes that the deployment covers.
    pub fn covered(&self, deployment: &Deployment) -> Covered {
        let counts = self.counts_in_order(deployment);
        let nodes = self.index.order().len();
        let share = |covers: &dyn Fn(usize) -> bool| {
            (0..nodes).filter(|&at| covers(at)).count() as f64 / nodes as f64
        };
        Covered {
            overall: share(&|at| counts.iter().any(|mission| mission[at] > 0)),
            by_mission: counts.iter().map(|mission| share(&|at| mission[at] > 0)).collect(),
        }
    }

    fn counts_in_order(&self, deployment: &Deployment) -> Vec<Vec<u32>> {
        let scenario = self.scenario();
        let nodes = self.index.order().len();
        let mut steps = vec![vec![0_u32; nodes + 1]; scenario.missions.len()];
        let mut runs = vec![Vec::new(); scenario.missions.len()];
        for alike in deployment.placements().chunk_by(|a, b| a == b) {
            let (placement, vessels) = (alike[0], alike.len() as u32);
            let able: Vec<(MissionId, f64)> = (scenario.mission_ids())
                .filter_map(|mission| Some((mission, scenario.reach(placement.vessel, mission)?)))
                .collect();
            let mut reaches: Vec<f64> = able.iter().map(|&(_, reach)| reach).collect();
            reaches.sort_by(f64::total_cmp);
            reaches.dedup();
            runs.iter_mut().for_each(Vec::clear);
            self.index.append_runs(placement.site, &reaches, &mut runs);
            for (mission, reach) in able {
                let steps = &mut steps[mission.index()];
                for run in &runs[reaches.partition_point(|&shorter| shorter < reach)] {
                    let (start, end) = (run.start as usize, run.end as usize);
                    steps[start] = steps[start].wrapping_add(vessels);
                    steps[end] = steps[end].wrapping_sub(vessels);
                }
            }
        }
        for steps in &mut steps {
            steps.pop();
            let mut count = 0_u32;
            for step in steps {
                count = count.wrapping_add(*step);
                *step = count;
            }
        }
        steps
    }
}
