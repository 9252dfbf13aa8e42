//! The optimum lies between objective and bound, `optimal` is the optimum, and every cut holds for every fleet.

use fleetsweep_shared::{
    Fleet, Method, Mission, MissionId, OPTIMAL_GAP, Objective, Scenario, Settings, Status,
};
use fleetsweep_solver::Control;
use fleetsweep_testkit::{
    all_fleets, optimum, rng, scattered_parts, small_scenario, varied_scenario,
};
use rand::Rng;

use crate::{checked, seeds, solve, solver_for, to_gap};

/// Whether `value` is better than `other` by more than the rounding of sums in another order.
fn beats(scenario: &Scenario, value: f64, other: f64) -> bool {
    scenario.sense().merit(value - other) > 1e-13 * value.abs()
}

fn agrees_with_brute_force(scenario: Scenario) {
    let solver = solver_for(scenario.into_parts());
    let scenario = solver.scorer().scenario();
    let name = &scenario.name;
    let known: Vec<_> =
        all_fleets(scenario).into_iter().map(|fleet| (optimum(scenario, &fleet), fleet)).collect();
    let mut warm = Control::default();
    for (best, fleet) in &known {
        let Some(best) = *best else {
            let outcome = solver.solve_with(fleet, &Settings::default(), &warm);
            assert_eq!(outcome.status(), Status::Infeasible, "{name}, {fleet}");
            continue;
        };
        let cold = Control::default();
        let solutions = [(Settings::default(), &cold), (to_gap(0.0), &cold), (to_gap(0.0), &warm)]
            .map(|(settings, control)| {
                checked(&solver, fleet, solver.solve_with(fleet, &settings, control))
            });
        for (at, solution) in solutions.iter().enumerate() {
            assert!(
                !beats(scenario, solution.objective, best)
                    && !beats(scenario, best, solution.bound),
                "{name}, {fleet}: {best}, {solution:?}"
            );
            assert!(at == 0 || solution.gap() <= OPTIMAL_GAP, "{name}, {fleet}: {solution:?}");
            for cut in &solution.cuts {
                for (other_best, other) in &known {
                    assert!(
                        other_best.is_none_or(|best| !beats(scenario, best, cut.at(other))),
                        "{name}: the cut of {fleet} fails at {other}"
                    );
                }
            }
        }
        warm.guidance.start = Some(solutions[0].deployment.clone());
    }
}

#[test]
fn coverage_agrees_with_brute_force() {
    seeds(300).map(small_scenario).for_each(agrees_with_brute_force);
}

#[test]
fn every_objective_and_feature_agrees_with_brute_force() {
    seeds(600).map(varied_scenario).for_each(agrees_with_brute_force);
}

/// The quick solve does not settle all of these, so their proofs go further.
#[test]
fn deeper_proofs_of_every_objective_agree_with_brute_force() {
    for seed in seeds(24) {
        let mut parts = scattered_parts(seed, 40, 14, &[24.0, 17.0]);
        match seed % 3 {
            0 => (parts.reward.fade, parts.reward.decay) = (1.6, 0.4),
            1 => parts.objective = Objective::Median,
            _ => parts.objective = Objective::Center,
        }
        (parts.types[0].speed, parts.types[1].speed) = (Some(3.0), Some(2.0));
        parts.sites[0].required = seed as u32 % 2;
        parts.sites[1..7].iter_mut().for_each(|site| site.capacity = Some(1));
        let (solver, fleet) = (solver_for(parts), Fleet::new([2, 2]));
        let scenario = solver.scorer().scenario();
        let (best, ours) =
            (optimum(scenario, &fleet).unwrap(), solve(&solver, &fleet, &to_gap(0.0)));
        assert!(ours.gap() <= OPTIMAL_GAP, "seed {seed}: {ours:?}");
        assert!(!beats(scenario, best, ours.bound), "seed {seed}: {best}, {ours:?}");
    }
}

/// Large enough that the core is not small, so the proof must branch.
#[test]
fn branching_agrees_with_the_plain_model() {
    let mut branched = 0;
    for seed in seeds(24) {
        let rng = &mut rng(seed);
        let mut parts = scattered_parts(seed, 110, 45, &[24.0, 20.0, 22.0]);
        parts.reward.decay = [0.0, 0.0, 0.3][seed as usize % 3];
        parts.reward.depth = 2;
        parts.missions.push(Mission::new("second"));
        parts.types[0].missions = Some(vec![MissionId(0)]);
        for site in &mut parts.sites {
            site.capacity = rng.random_bool(0.7).then_some(1);
        }
        parts.sites.iter_mut().take(seed as usize % 4).for_each(|site| site.required = 1);
        let solver = solver_for(parts);
        let fleet = Fleet::new([3, 3, 2]);
        let mut plain = to_gap(0.0);
        plain.method = Method::Milp;
        let (ours, theirs) = (solve(&solver, &fleet, &to_gap(0.0)), solve(&solver, &fleet, &plain));
        assert!(ours.gap() <= OPTIMAL_GAP && theirs.gap() <= OPTIMAL_GAP, "seed {seed}");
        assert!(
            ours.bound >= theirs.objective && theirs.bound >= ours.objective,
            "seed {seed}: {ours:?} against {theirs:?}"
        );
        branched += u32::from(solve(&solver, &fleet, &Settings::default()).gap() > OPTIMAL_GAP);
    }
    assert!(branched >= 1, "only {branched} of these scenarios needed branching");
}
