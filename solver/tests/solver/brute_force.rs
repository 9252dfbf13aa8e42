//! Objective ≤ optimum ≤ bound, `optimal` is the optimum, and every cut holds for every fleet.

use fleetsweep_shared::{Fleet, Method, Mission, MissionId, OPTIMAL_GAP, Settings, Status};
use fleetsweep_testkit::{all_fleets, optimum, rng, scattered_parts, small_scenario};
use rand::Rng;

use crate::{solve, solver_for, to_gap};

/// Brute force adds in another order than the scorer.
const ROUNDING: f64 = 1.0 - 1e-13;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("FLEETSWEEP_TEST_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

#[test]
fn small_scenarios_agree_with_brute_force() {
    for seed in seeds(400) {
        let solver = solver_for(small_scenario(seed).into_parts());
        let scenario = solver.scorer().scenario();
        let known: Vec<_> = all_fleets(scenario)
            .into_iter()
            .map(|fleet| (optimum(scenario, &fleet), fleet))
            .collect();
        for (best, fleet) in &known {
            let Some(best) = *best else {
                assert_eq!(
                    solver.solve(fleet, &Settings::default()).status(),
                    Status::Infeasible,
                    "seed {seed}, {fleet}"
                );
                continue;
            };
            for settings in [Settings::default(), to_gap(0.0)] {
                let solution = solve(&solver, fleet, &settings);
                assert!(
                    solution.objective * ROUNDING <= best && best * ROUNDING <= solution.bound,
                    "seed {seed}, {fleet}: {best}, {solution:?}"
                );
                assert!(
                    settings.gap.is_none() || solution.gap() <= OPTIMAL_GAP,
                    "seed {seed}, {fleet}: {solution:?}"
                );
                for cut in &solution.cuts {
                    for (other_best, other) in &known {
                        assert!(
                            other_best.is_none_or(|best| best * ROUNDING <= cut.at(other)),
                            "seed {seed}: the cut of {fleet} fails at {other}"
                        );
                    }
                }
            }
        }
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
