//! The seam to the objectives: each is a module that prepares a scenario, and solves its fleets.

use std::fmt::Debug;

use fleetsweep_shared::{Fleet, Objective, Outcome, Scorer, Settings};

use crate::center::Center;
use crate::cover::Layout;
use crate::goal::Brake;
use crate::graded::Table;
use crate::kernel::Kernel;
use crate::serving::Serving;
use crate::{Control, attempt};

pub(crate) trait Engine: Debug + Send + Sync + std::panic::RefUnwindSafe {
    /// Solves a fleet that its counts do not rule out.
    fn solve(
        &self,
        scorer: &Scorer,
        fleet: &Fleet,
        settings: &Settings,
        control: &Control<'_>,
        brake: Brake<'_>,
    ) -> Outcome;
}

impl<K: Kernel + Debug + Send + std::panic::RefUnwindSafe> Engine for K {
    fn solve(
        &self,
        scorer: &Scorer,
        fleet: &Fleet,
        settings: &Settings,
        control: &Control<'_>,
        brake: Brake<'_>,
    ) -> Outcome {
        Outcome::Solved(attempt::solve(self, scorer, fleet, settings, control, brake))
    }
}

/// Fails, with the reason in words, if the scenario is too large.
pub(crate) fn prepare(scorer: &Scorer, threads: usize) -> Result<Box<dyn Engine>, String> {
    let (scenario, index) = (scorer.scenario(), scorer.index());
    let objective: Box<dyn Engine> = match scenario.objective {
        Objective::Coverage if scenario.reward.fade == 1.0 => {
            Box::new(Layout::new(index, threads)?)
        }
        Objective::Coverage | Objective::Median => Box::new(Table::new(index, threads)?),
        Objective::Center => Box::new(Center::new(scenario, threads)?),
        other => {
            return Err(format!("the solver does not know the objective {:?}", other.as_str()));
        }
    };
    Ok(match scenario.has_gaps() {
        true => Box::new(Serving::new(scenario, objective, threads)?),
        false => objective,
    })
}
