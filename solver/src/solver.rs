//! The solver's public face.

use std::num::NonZeroUsize;
use std::sync::Arc;

use fleetsweep_shared::{Fleet, Method, Outcome, Scenario, Scorer, Settings};

use crate::engine::{self, Engine};
use crate::goal::Brake;
use crate::{Control, milp};

/// Solves fleets of one scenario. Build it once, and share it between threads.
#[derive(Debug)]
pub struct Solver {
    scorer: Scorer,
    engine: Result<Box<dyn Engine>, String>,
}

impl Solver {
    /// Computes the scenario's coverage sets or distances, on all cores.
    pub fn new(scenario: Arc<Scenario>) -> Self {
        let scorer = Scorer::new(scenario);
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self { engine: engine::prepare(&scorer, cores), scorer }
    }

    /// Scores deployments of the solver's scenario.
    pub fn scorer(&self) -> &Scorer {
        &self.scorer
    }

    /// Deploys the fleet, and bounds how much better any deployment could be.
    ///
    /// The outcome is `Failed` if the fleet is not one of the scenario, or the scenario is too large.
    pub fn solve(&self, fleet: &Fleet, settings: &Settings) -> Outcome {
        self.solve_with(fleet, settings, &Control::default())
    }

    /// Like [`Solver::solve`], with threads, progress and a way to stop.
    pub fn solve_with(&self, fleet: &Fleet, settings: &Settings, control: &Control<'_>) -> Outcome {
        let scenario = self.scorer.scenario();
        if let Err(error) = fleet.check(scenario) {
            return Outcome::Failed { reason: error.to_string() };
        }
        if let Some(reason) = scenario.why_infeasible(fleet) {
            return Outcome::Infeasible { reason };
        }
        match (settings.method, &self.engine) {
            (Method::Milp, _) => milp::solve_plain(&self.scorer, fleet, settings, control),
            (Method::Fast, Ok(engine)) => {
                engine.solve(&self.scorer, fleet, settings, control, Brake::new(settings, control))
            }
            (Method::Fast, Err(reason)) => Outcome::Failed { reason: reason.clone() },
        }
    }
}
