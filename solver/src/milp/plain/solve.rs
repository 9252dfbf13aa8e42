//! [`Method::Milp`](fleetsweep_shared::Method::Milp): the plain model, handed to a general solver.

use std::iter::repeat_n;
use std::time::Instant;

use fleetsweep_shared::{
    Deployment, Fleet, Outcome, Placement, Scenario, Scorer, Settings, Solution,
};

use super::{Name, PlainModel};
use crate::milp::{self, Answer, MilpError, Run};
use crate::{Control, Progress};

/// Solves a feasible fleet to `settings.gap`, or to proof if there is none. It yields no cuts.
pub(crate) fn solve_plain(
    scorer: &Scorer,
    fleet: &Fleet,
    settings: &Settings,
    control: &Control<'_>,
) -> Outcome {
    let deadline = settings.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let plain = match PlainModel::new(scorer, fleet) {
        Ok(plain) => plain,
        Err(error) => return Outcome::Failed { reason: error.to_string() },
    };
    let report = |answer: &Answer| {
        if let Some(progress) = control.progress
            && let Ok(Solution { objective, bound, .. }) = plain.solution(scorer, answer)
        {
            progress(Progress { objective, bound });
        }
    };
    let run = Run {
        gap: settings.gap.unwrap_or(0.0),
        nodes: None,
        deadline,
        stop: control.stop,
        child: control.milp_child,
        watch: Some(&report),
    };
    match milp::solve(&plain.model, &run).and_then(|answer| plain.solution(scorer, &answer)) {
        Ok(solution) => Outcome::Solved(solution),
        Err(error) => Outcome::Failed { reason: error.to_string() },
    }
}

impl PlainModel {
    /// Checks and scores the answer's deployment, and fills in what the answer lacks.
    fn solution(&self, scorer: &Scorer, answer: &Answer) -> Result<Solution, MilpError> {
        let deployment = match &answer.values {
            Some(values) => self.deployment(values),
            None => any_deployment(&self.scenario, &self.fleet),
        };
        deployment.check(&self.scenario, &self.fleet).map_err(MilpError::new)?;
        let objective = scorer.score(&deployment);
        if answer.bound < objective {
            let bound = answer.bound;
            return Err(MilpError(format!(
                "a deployment scores {objective}, above its bound {bound}"
            )));
        }
        let (mut all_demand, mut least_weight) = (0.0, f64::INFINITY);
        for (name, variable) in self.columns.iter().zip(self.model.variables()) {
            all_demand += variable.objective;
            if let Name::Level(_, _, 1) = name {
                least_weight = least_weight.min(variable.objective);
            }
        }
        let rounding = 1.0 + (self.columns.len() + 1000) as f64 * f64::EPSILON;
        let bound = answer.bound.min(all_demand * rounding);
        // A deployment that covers anything earns at least the least weight.
        let bound = if bound < least_weight { objective } else { bound };
        Ok(Solution::new(deployment, objective, bound, Vec::new()))
    }

    fn deployment(&self, values: &[f64]) -> Deployment {
        let placed = self.columns.iter().zip(values).filter_map(|(name, &count)| match *name {
            Name::Vessels(vessel, site) => {
                Some(repeat_n(Placement { vessel, site }, count as usize))
            }
            _ => None,
        });
        placed.flatten().collect()
    }
}

/// What stands in when the general solver has found nothing: the stations manned, and the other
/// vessels dealt out over the sites that have room.
fn any_deployment(scenario: &Scenario, fleet: &Fleet) -> Deployment {
    let sites = || scenario.site_ids().zip(&scenario.sites);
    let stations = sites().flat_map(|(id, site)| repeat_n(id, site.required as usize));
    let others = (1..=fleet.vessels() as u32).flat_map(|extra| {
        let roomy = sites().filter(move |(_, site)| {
            site.capacity.is_none_or(|most| most - site.required >= extra)
        });
        roomy.map(|(id, _)| id)
    });
    let vessels = scenario.type_ids().flat_map(|id| repeat_n(id, fleet.count(id) as usize));
    vessels.zip(stations.chain(others)).map(|(vessel, site)| Placement { vessel, site }).collect()
}
