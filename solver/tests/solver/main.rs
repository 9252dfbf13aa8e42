//! The solver against brute force, against itself, and on scenarios unlike the examples.

mod brute_force;
mod control;
mod unusual;

use std::sync::Arc;

use fleetsweep_shared::{Fleet, Outcome, Scenario, ScenarioParts, Settings, Solution};
use fleetsweep_solver::Solver;

fn solver_for(parts: ScenarioParts) -> Solver {
    Solver::new(Arc::new(Scenario::new(parts).unwrap()))
}

fn to_gap(gap: f64) -> Settings {
    let mut settings = Settings::default();
    settings.gap = Some(gap);
    settings
}

/// The solution of an outcome, once it is known to be a deployment of the fleet that scores what it says.
fn checked(solver: &Solver, fleet: &Fleet, outcome: Outcome) -> Solution {
    let scenario = solver.scorer().scenario();
    let Outcome::Solved(solution) = outcome else {
        panic!("{}, {fleet}: {outcome:?}", scenario.name)
    };
    solution.deployment.check(scenario, fleet).unwrap();
    assert_eq!(solution.objective, solver.scorer().score(&solution.deployment));
    assert!(solution.objective <= solution.bound, "{}, {fleet}: {solution:?}", scenario.name);
    assert!(
        solution.cuts.iter().all(|cut| cut.at(fleet) >= solution.objective),
        "{}, {fleet}: {solution:?}",
        scenario.name
    );
    solution
}

fn solve(solver: &Solver, fleet: &Fleet, settings: &Settings) -> Solution {
    checked(solver, fleet, solver.solve(fleet, settings))
}
