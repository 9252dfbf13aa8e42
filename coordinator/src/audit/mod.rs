//! No worker is taken at its word. A deployment is scored again, and a bound, a cut or a proof of
//! infeasibility is held against the deployments that are known.

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::sync::Arc;

use fleetsweep_proto::v1;
use fleetsweep_shared::{
    Fleet, FleetResult, Outcome, ParetoPoint, ParetoSet, Scenario, Scorer, Solution,
};

/// How many of the latest results each new one is held against, besides the frontier.
const RECENT: usize = 32;
const LONGEST_REASON: usize = 500;
/// What the rounding of an objective or a bound can explain, as a share of the objective.
const ROUNDING: f64 = 1e-11;

/// Checks all that can be checked of one result alone. Its objective is then the scorer's own.
pub(crate) fn rescore(scorer: &Scorer, wire: v1::FleetResult) -> Result<FleetResult, String> {
    let scenario = scorer.scenario();
    let mut result = FleetResult::try_from(wire).map_err(|error| error.to_string())?;
    let fleet = &result.fleet;
    fleet.check(scenario).map_err(|error| error.to_string())?;
    let shorten = |reason: &mut String| reason.truncate(reason.floor_char_boundary(LONGEST_REASON));
    match &mut result.outcome {
        Outcome::Solved(solution) => {
            solution.deployment.check(scenario, fleet).map_err(|error| error.to_string())?;
            let (claimed, score) = (solution.objective, scorer.score(&solution.deployment));
            if !score.is_finite() {
                return Err("the deployment leaves some demand unserved".into());
            }
            if (claimed - score).abs() > ROUNDING * score {
                return Err(format!(
                    "the objective is {claimed}, but the deployment scores {score}"
                ));
            }
            solution.objective = score;
            if let Some(fault) = Claim::Solved(fleet, solution).beaten_by(scenario, fleet, score) {
                return Err(fault);
            }
            solution.bound = scenario.sense().best(solution.bound, score).max(0.0);
        }
        Outcome::Infeasible { reason } => match scenario.why_infeasible(fleet) {
            Some(own) => *reason = own,
            None if scenario.has_gaps() => shorten(reason),
            None => return Err("the fleet is called infeasible, but has a deployment".into()),
        },
        Outcome::Failed { reason } => shorten(reason),
    }
    Ok(result)
}

/// What one result says that no deployment can do.
#[derive(Clone, Copy)]
enum Claim<'a> {
    Solved(&'a Fleet, &'a Solution),
    /// The fleet has no deployment, though its counts allow one.
    Infeasible(&'a Fleet),
}

impl<'a> Claim<'a> {
    fn of(
        scenario: &Scenario,
        FleetResult { fleet, outcome, .. }: &'a FleetResult,
    ) -> Option<Self> {
        match outcome {
            Outcome::Solved(solution) => Some(Self::Solved(fleet, solution)),
            Outcome::Infeasible { .. } => {
                let is_hearsay = scenario.has_gaps() && scenario.why_infeasible(fleet).is_none();
                is_hearsay.then_some(Self::Infeasible(fleet))
            }
            Outcome::Failed { .. } => None,
        }
    }

    fn fleet(self) -> &'a Fleet {
        let (Self::Solved(fleet, _) | Self::Infeasible(fleet)) = self;
        fleet
    }

    /// In words, if a deployment of `other` that scores `objective` shows the claim to be false.
    fn beaten_by(self, scenario: &Scenario, other: &Fleet, objective: f64) -> Option<String> {
        let sense = scenario.sense();
        let beats = |bound| sense.merit(objective) - sense.merit(bound) > ROUNDING * objective;
        let speaks_of_other = || {
            let is_part = other.counts().iter().zip(self.fleet().counts()).all(|(a, b)| a <= b);
            is_part && (other == self.fleet() || scenario.more_never_hurts())
        };
        let claim = match self {
            Self::Infeasible(_) => {
                speaks_of_other().then(|| "the fleet is called infeasible".into())?
            }
            Self::Solved(_, own) if beats(own.bound) && speaks_of_other() => {
                format!("the bound is {}", own.bound)
            }
            Self::Solved(_, own) => {
                let mut values = own.cuts.iter().map(|cut| cut.at(other));
                format!("a cut allows {}", values.find(|&value| beats(value))?)
            }
        };
        Some(format!("{claim}, but a known deployment of {other} scores {objective}"))
    }
}

/// What a new result turns out to be, beside the known ones.
#[derive(Debug, PartialEq)]
pub(crate) enum Finding {
    Sound,
    /// Its bound, one of its cuts or its infeasibility is false.
    False(String),
    /// It is sound, and its deployment shows the stored result of this fleet to be false.
    Refutes(Fleet, String),
}

/// The deployments and claims that a sweep's new results must agree with.
pub(crate) struct Audit {
    scenario: Arc<Scenario>,
    pub(crate) frontier: ParetoSet,
    /// Results that make a claim, without their placements.
    recent: VecDeque<FleetResult>,
    /// Deployments that have refuted a stored result. Solving that again may give the same.
    pub(crate) witnesses: Vec<(Fleet, f64)>,
}

impl Audit {
    pub(crate) fn new(scenario: Arc<Scenario>, frontier: ParetoSet) -> Self {
        Self { scenario, frontier, recent: VecDeque::new(), witnesses: Vec::new() }
    }

    /// `earlier` is the stored result of the same fleet.
    pub(crate) fn examine(&self, result: &FleetResult, earlier: Option<&FleetResult>) -> Finding {
        let scenario = &*self.scenario;
        let Some(claim) = Claim::of(scenario, result) else { return Finding::Sound };
        let mut results = earlier.into_iter().chain(&self.recent);
        let fault = (results.clone())
            .filter_map(|other| Some((&other.fleet, other.outcome.solution()?.objective)))
            .chain(self.frontier.points().map(|point| (&point.fleet, point.objective)))
            .chain(self.witnesses.iter().map(|(fleet, objective)| (fleet, *objective)))
            .find_map(|(other, objective)| claim.beaten_by(scenario, other, objective));
        if let Some(fault) = fault {
            return Finding::False(fault);
        }
        let Claim::Solved(fleet, solution) = claim else { return Finding::Sound };
        let refuted = results.find_map(|other| {
            let fault =
                Claim::of(scenario, other)?.beaten_by(scenario, fleet, solution.objective)?;
            Some(Finding::Refutes(other.fleet.clone(), fault))
        });
        refuted.unwrap_or(Finding::Sound)
    }

    pub(crate) fn keep(&mut self, result: &FleetResult) {
        let outcome = match Claim::of(&self.scenario, result) {
            Some(Claim::Solved(fleet, &Solution { objective, bound, ref cuts, .. })) => {
                let cost = self.scenario.cost(fleet);
                self.frontier.insert(ParetoPoint { fleet: fleet.clone(), cost, objective });
                Outcome::Solved(Solution::new(Default::default(), objective, bound, cuts.clone()))
            }
            Some(Claim::Infeasible(_)) => result.outcome.clone(),
            None => return,
        };
        self.recent.truncate(RECENT - 1);
        self.recent.push_front(FleetResult { fleet: result.fleet.clone(), outcome, ..*result });
    }
}
