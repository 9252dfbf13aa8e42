//! No worker is taken at its word. A deployment is scored again, and a bound or cut is held
//! against the deployments that are known.

use std::collections::VecDeque;

use fleetsweep_proto::v1;
use fleetsweep_shared::{
    Cost, Cut, Fleet, FleetResult, Outcome, ParetoPoint, ParetoSet, Scorer, Solution,
};

/// How many of the latest solutions each new one is held against, besides the frontier.
const RECENT: usize = 32;
const LONGEST_REASON: usize = 500;

/// Whether `objective` is above `bound` by more than the rounding of either can explain.
fn beats(objective: f64, bound: f64) -> bool {
    objective - bound > 1e-11 * objective.abs()
}

/// Checks all that can be checked of one result alone. Its objective is then the scorer's own.
pub(crate) fn rescore(scorer: &Scorer, wire: v1::FleetResult) -> Result<FleetResult, String> {
    let scenario = scorer.scenario();
    let mut result = FleetResult::try_from(wire).map_err(|error| error.to_string())?;
    result.fleet.check(scenario).map_err(|error| error.to_string())?;
    match &mut result.outcome {
        Outcome::Solved(solution) => {
            solution
                .deployment
                .check(scenario, &result.fleet)
                .map_err(|error| error.to_string())?;
            let (claimed, score) = (solution.objective, scorer.score(&solution.deployment));
            if beats(claimed, score) || beats(score, claimed) {
                return Err(format!(
                    "the objective is {claimed}, but the deployment scores {score}"
                ));
            }
            solution.objective = score;
            if let Some(fault) = Claim::of(&result.fleet, solution).beaten_by(&result.fleet, score)
            {
                return Err(fault);
            }
            solution.bound = solution.bound.max(score);
        }
        Outcome::Infeasible { reason } => {
            let own = scenario.why_infeasible(&result.fleet);
            *reason = own.ok_or("the fleet is called infeasible, but has a deployment")?;
        }
        Outcome::Failed { reason } => reason.truncate(reason.floor_char_boundary(LONGEST_REASON)),
    }
    Ok(result)
}

/// What one solution says that no deployment can beat.
#[derive(Clone, Copy)]
struct Claim<'a> {
    fleet: &'a Fleet,
    bound: f64,
    cuts: &'a [Cut],
}

impl<'a> Claim<'a> {
    fn of(fleet: &'a Fleet, solution: &'a Solution) -> Self {
        Self { fleet, bound: solution.bound, cuts: &solution.cuts }
    }

    /// In words, if a deployment of `other` that scores `objective` shows the claim to be false.
    fn beaten_by(self, other: &Fleet, objective: f64) -> Option<String> {
        // More vessels never cover less, so a bound holds for every part of its fleet too.
        let is_part = || other.counts().iter().zip(self.fleet.counts()).all(|(a, b)| a <= b);
        let (what, value) = if beats(objective, self.bound) && is_part() {
            ("the bound is", self.bound)
        } else {
            let mut values = self.cuts.iter().map(|cut| cut.at(other));
            ("a cut allows", values.find(|&value| beats(objective, value))?)
        };
        Some(format!("{what} {value}, but a known deployment of {other} scores {objective}"))
    }
}

/// What a new solution turns out to be, beside the known ones.
#[derive(Debug, PartialEq)]
pub(crate) enum Finding {
    Sound,
    /// Its bound or one of its cuts is false.
    False(String),
    /// It is sound, and its deployment shows the stored result of this fleet to be false.
    Refutes(Fleet, String),
}

/// The deployments and claims that a sweep's new solutions must agree with.
pub(crate) struct Audit {
    pub(crate) frontier: ParetoSet,
    recent: VecDeque<(Fleet, Solution)>,
    /// Deployments that have refuted a stored result. Solving that again may give the same.
    pub(crate) witnesses: Vec<(Fleet, f64)>,
}

impl Audit {
    pub(crate) fn new(frontier: ParetoSet) -> Self {
        Self { frontier, recent: VecDeque::new(), witnesses: Vec::new() }
    }

    /// `earlier` is the stored solution of the same fleet.
    pub(crate) fn examine(
        &self,
        fleet: &Fleet,
        solution: &Solution,
        earlier: Option<&Solution>,
    ) -> Finding {
        let recent = self.recent.iter().map(|(fleet, solution)| (fleet, solution));
        let mut solutions = earlier.map(|earlier| (fleet, earlier)).into_iter().chain(recent);
        let mut known = (solutions.clone().map(|(fleet, solution)| (fleet, solution.objective)))
            .chain(self.frontier.points().map(|point| (&point.fleet, point.objective)))
            .chain(self.witnesses.iter().map(|(fleet, objective)| (fleet, *objective)));
        let claim = Claim::of(fleet, solution);
        if let Some(fault) = known.find_map(|(other, objective)| claim.beaten_by(other, objective))
        {
            return Finding::False(fault);
        }
        let refuted = solutions.find_map(|(other, theirs)| {
            let fault = Claim::of(other, theirs).beaten_by(fleet, solution.objective)?;
            Some(Finding::Refutes(other.clone(), fault))
        });
        refuted.unwrap_or(Finding::Sound)
    }

    pub(crate) fn keep(&mut self, fleet: &Fleet, cost: Cost, solution: &Solution) {
        let Solution { objective, bound, .. } = *solution;
        self.frontier.insert(ParetoPoint { fleet: fleet.clone(), cost, objective });
        let claims = Solution::new(Default::default(), objective, bound, solution.cuts.clone());
        self.recent.truncate(RECENT - 1);
        self.recent.push_front((fleet.clone(), claims));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solution(objective: f64, bound: f64, slopes: [f64; 2]) -> Solution {
        let cuts = vec![Cut { constant: 0.0, slopes: slopes.into() }];
        Solution::new(Default::default(), objective, bound, cuts)
    }

    fn knowing_one_fleet() -> Audit {
        let mut audit = Audit::new(ParetoSet::new(Default::default(), Default::default()));
        audit.keep(&Fleet::new([1, 0]), Cost::ZERO, &solution(10.0, 11.0, [11.0, 6.0]));
        audit
    }

    #[test]
    fn a_bound_holds_for_parts_of_its_fleet_only() {
        let low = solution(5.0, 6.0, [11.0, 6.0]);
        assert_eq!(knowing_one_fleet().examine(&Fleet::new([0, 1]), &low, None), Finding::Sound);
        let finding = knowing_one_fleet().examine(&Fleet::new([1, 1]), &low, None);
        assert!(matches!(finding, Finding::False(why) if why.contains("bound is 6")));
    }

    #[test]
    fn a_cut_holds_for_every_fleet() {
        let finding =
            knowing_one_fleet().examine(&Fleet::new([0, 1]), &solution(5.0, 6.0, [9.9, 6.0]), None);
        assert!(matches!(finding, Finding::False(why) if why.contains("cut allows 9.9")));
    }

    #[test]
    fn a_deployment_refutes_a_kept_cut_or_its_own_earlier_bound() {
        let (fleet, better) = (Fleet::new([0, 1]), solution(7.0, 8.0, [11.0, 8.0]));
        let finding = knowing_one_fleet().examine(&fleet, &better, None);
        assert!(matches!(finding, Finding::Refutes(other, _) if other == Fleet::new([1, 0])));
        let earlier = solution(5.0, 6.0, [11.0, 8.0]);
        let finding = Audit::new(ParetoSet::new(Default::default(), Default::default())).examine(
            &fleet,
            &better,
            Some(&earlier),
        );
        assert!(matches!(finding, Finding::Refutes(other, _) if other == fleet));
        let finding = Audit::new(ParetoSet::new(Default::default(), Default::default())).examine(
            &fleet,
            &earlier,
            Some(&better),
        );
        assert!(matches!(finding, Finding::False(_)));
    }
}
