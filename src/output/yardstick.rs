//! What the objective of a result measures: its unit, which way is better, and the figures that
//! stand beside it.

use fleetsweep_shared::{Deployment, MissionId, Objective, Response, Scenario, Scorer, Sense};

use super::{printable, words};

#[derive(Clone, Copy)]
pub(crate) struct Yardstick<'a> {
    pub(super) scorer: &'a Scorer,
    pub(super) measure: Measure,
    /// The best objective of the sweep, if there is one.
    pub(super) best: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Measure {
    Objective(Objective),
    /// What a fleet that leaves nothing uncovered costs.
    Cost,
}

/// The share of demand nodes with a vessel in reach.
pub(super) struct Shares<'a> {
    pub(super) overall: f64,
    /// `None` for a mission whose types have no reach there.
    pub(super) by_mission: Vec<(&'a str, Option<f64>)>,
}

impl<'a> Yardstick<'a> {
    /// The scenario's own objective. Utility is measured against `best`.
    pub(crate) fn new(scorer: &'a Scorer, best: Option<f64>) -> Self {
        Self { scorer, measure: Measure::Objective(scorer.scenario().objective), best }
    }

    /// The cost of a full cover, whatever the scenario's objective.
    pub(crate) fn of_cover(scorer: &'a Scorer) -> Self {
        Self { scorer, measure: Measure::Cost, best: None }
    }

    pub(super) fn scenario(self) -> &'a Scenario {
        self.scorer.scenario()
    }

    /// The word that JSON uses.
    pub(super) fn kind(self) -> &'static str {
        match self.measure {
            Measure::Objective(objective) => objective.as_str(),
            Measure::Cost => "cost",
        }
    }

    pub(super) fn sense(self) -> Sense {
        match self.measure {
            Measure::Objective(objective) => objective.sense(),
            Measure::Cost => Sense::Minimise,
        }
    }

    pub(super) fn is_response(self) -> bool {
        matches!(self.measure, Measure::Objective(objective) if objective.is_response())
    }

    /// How many times its reach a vessel's credit extends, if it fades.
    pub(super) fn fade(self) -> Option<f64> {
        let counts = self.measure == Measure::Objective(Objective::Coverage);
        Some(self.scenario().reward.fade).filter(|&fade| counts && fade > 1.0)
    }

    pub(super) fn utility(self, objective: f64) -> Option<f64> {
        // A running sweep may have improved on its best since that was read.
        self.best.map(|best| self.sense().ratio(objective, best).min(1.0))
    }

    pub(super) fn response(self, deployment: &Deployment) -> Option<Response> {
        self.is_response().then(|| self.scorer.response(deployment))
    }

    /// `None` where no type has a reach, which median and center can do without.
    pub(super) fn covered(self, deployment: &Deployment) -> Option<Shares<'a>> {
        let scenario = self.scenario();
        let is_measured = |mission: MissionId| {
            scenario.type_ids().any(|vessel| scenario.reach(vessel, mission).is_some())
        };
        if self.is_response() && !scenario.mission_ids().any(is_measured) {
            return None;
        }
        let covered = self.scorer.covered(deployment);
        let shares = (scenario.mission_ids().zip(covered.by_mission))
            .map(|(id, share)| (!self.is_response() || is_measured(id)).then_some(share));
        let names = scenario.missions.iter().map(|mission| &*mission.name);
        Some(Shares { overall: covered.overall, by_mission: names.zip(shares).collect() })
    }

    /// An objective in a sentence, with its unit.
    pub(super) fn score(self, objective: f64) -> String {
        self.with_unit(words::score(objective))
    }

    /// A bound in a sentence, with its unit.
    pub(super) fn bound(self, bound: f64) -> String {
        self.with_unit(words::score_bound(bound, self.sense()))
    }

    /// A median has no unit of its own: it is weight times time.
    pub(super) fn with_unit(self, number: String) -> String {
        let scenario = self.scenario();
        let unit = match self.measure {
            Measure::Objective(Objective::Center) => scenario.response_unit(),
            Measure::Objective(_) => None,
            Measure::Cost => scenario.cost_unit.as_deref(),
        };
        match unit {
            Some(unit) => format!("{number} {}", printable(unit)),
            None => number,
        }
    }

    /// What the objective is, where that is not plain coverage.
    pub(super) fn meaning(self) -> Option<String> {
        match self.measure {
            Measure::Objective(Objective::Coverage) if self.fade().is_none() => None,
            Measure::Objective(_) => Some(meaning_of(self.scenario())),
            Measure::Cost => Some("the cost of leaving nothing uncovered; lower is better".into()),
        }
    }
}

/// What the scenario's objective is, and which way is better.
pub(super) fn meaning_of(scenario: &Scenario) -> String {
    let time = match scenario.response_unit() {
        Some("h") => "response time in hours".into(),
        Some(unit) => format!("distance to the nearest vessel in {unit}"),
        None => format!(
            "response time in hours, or in {} for a type with no speed",
            scenario.distances.unit.symbol()
        ),
    };
    let fade = scenario.reward.fade;
    match scenario.objective {
        Objective::Median => format!("the weighted sum of {time}; lower is better"),
        Objective::Center => format!("the longest {time}; lower is better"),
        _ if fade > 1.0 => {
            format!("the weight in reach, fading to nothing at {fade} × reach; higher is better")
        }
        _ => "the weight in reach; higher is better".into(),
    }
}
