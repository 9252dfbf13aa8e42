//! The certificate against brute force over every fleet and deployment.

use std::collections::HashMap;
use std::sync::Arc;

use fleetsweep_shared::{
    Cost, Cut, DesignSpace, Fleet, FleetResult, OPTIMAL_GAP, Outcome, ParetoAxis, ParetoPoint,
    ParetoSet, Scenario, Settings,
};
use fleetsweep_solver::{Control, Solver};
use fleetsweep_testkit::{all_fleets, optimum, rng, scattered_parts, small_scenario};
use rand::Rng;

use super::planner::Request;
use super::{Certifier, Planner, State};

/// A sweep whose workers answer in a random order.
struct Sweep {
    solver: Solver,
    space: DesignSpace,
    /// For every feasible fleet of the space, an objective that a deployment reaches.
    reachable: Vec<ParetoPoint>,
    records: HashMap<Fleet, (FleetResult, u32)>,
}

impl Sweep {
    fn new(
        scenario: Scenario,
        space: DesignSpace,
        reach: impl Fn(&Solver, &Fleet) -> Option<f64>,
    ) -> Self {
        let solver = Solver::new(Arc::new(scenario));
        let scenario = solver.scorer().scenario();
        let fleets =
            all_fleets(scenario).into_iter().filter(|fleet| space.contains(scenario, fleet));
        let reachable = fleets
            .filter_map(|fleet| {
                Some(ParetoPoint {
                    objective: reach(&solver, &fleet)?,
                    cost: scenario.cost(&fleet),
                    fleet,
                })
            })
            .collect();
        Self { solver, space, reachable, records: HashMap::new() }
    }

    /// Every third seed narrows the space by cost, and every fifth by vessels.
    fn small(seed: u64) -> Self {
        let space = DesignSpace {
            max_cost: Cost::from_f64(1.25).filter(|_| seed.is_multiple_of(3)),
            max_vessels: seed.is_multiple_of(5).then_some(3),
        };
        // To the scorer's digits, so that ties are ties.
        let rounded = |best: f64| format!("{best:.13e}").parse().unwrap();
        Self::new(small_scenario(seed), space, |solver, fleet| {
            optimum(solver.scorer().scenario(), fleet).map(rounded)
        })
    }

    fn scenario(&self) -> Arc<Scenario> {
        self.solver.scorer().scenario().clone()
    }

    fn frontier(&self) -> ParetoSet {
        let mut frontier = ParetoSet::new(ParetoAxis::Cost, self.scenario().sense());
        for (fleet, (result, _)) in &self.records {
            if let Some(solution) = result.outcome.solution() {
                frontier.insert(ParetoPoint {
                    fleet: fleet.clone(),
                    cost: self.scenario().cost(fleet),
                    objective: solution.objective,
                });
            }
        }
        frontier
    }

    fn assert_holds(&self, gap: Option<f64>) {
        let (Some(gap), frontier) = (gap, self.frontier()) else { return };
        for rival in &self.reachable {
            let best = frontier
                .points()
                .rfind(|point| point.cost <= rival.cost)
                .map(|point| point.objective);
            let holds =
                best.is_some_and(|best| rival.objective <= best * (1.0 + gap) * (1.0 + 1e-13));
            assert!(holds, "{}: {rival:?} beats {best:?} by more than {gap}", self.scenario().name);
        }
    }

    fn answer(
        &mut self,
        request: Request,
        spoil: &dyn Fn(&Request, Outcome) -> Outcome,
    ) -> &(FleetResult, u32) {
        assert!(self.space.contains(&self.scenario(), &request.fleet));
        let mut control = Control::default();
        control.guidance = request.guidance.clone();
        let mut outcome =
            spoil(&request, self.solver.solve_with(&request.fleet, &Settings::default(), &control));
        assert!(!matches!(outcome, Outcome::Infeasible { .. }), "{} is infeasible", request.fleet);
        if let (Some((earlier, _)), Outcome::Solved(solution)) =
            (self.records.remove(&request.fleet), &mut outcome)
        {
            let later = std::mem::replace(solution, earlier.outcome.solution().unwrap().clone());
            solution.absorb(later, Default::default());
        }
        let result = FleetResult { fleet: request.fleet.clone(), outcome, seconds: 0.0 };
        self.records.entry(request.fleet).or_insert((result, request.guidance.effort))
    }

    /// Resumes from the records, and checks the certificate after every one of up to `answers` answers.
    fn run(
        &mut self,
        tolerance: f64,
        answers: usize,
        spoil: &dyn Fn(&Request, Outcome) -> Outcome,
    ) -> Planner {
        let mut planner = Planner::new(self.scenario(), self.space, tolerance);
        let mut stored: Vec<_> = self.records.values().collect();
        stored.sort_by_key(|(result, _)| &result.fleet);
        stored.into_iter().for_each(|(result, effort)| planner.learn(result, *effort));
        let (mut queue, rng, mut before) = (Vec::new(), &mut rng(answers as u64), f64::INFINITY);
        for _ in 0..answers {
            queue.extend(planner.plan(3 - queue.len()));
            self.assert_holds(planner.certified_gap());
            let gap = planner.certified_gap().unwrap_or(f64::INFINITY);
            assert!(gap <= std::mem::replace(&mut before, gap));
            if planner.state() != State::Working {
                assert!(queue.is_empty());
                break;
            }
            if !queue.is_empty() {
                let (result, effort) =
                    self.answer(queue.swap_remove(rng.random_range(0..queue.len())), spoil);
                planner.learn(result, *effort);
            }
        }
        planner
    }
}

fn unspoilt(_: &Request, outcome: Outcome) -> Outcome {
    outcome
}

/// Valid, but as weak as a hurried solver might leave them, until the effort is 2.
fn loosened(request: &Request, mut outcome: Outcome) -> Outcome {
    if let Outcome::Solved(solution) = &mut outcome
        && request.guidance.effort < 2
    {
        let slack = 1.3 - 0.1 * f64::from(request.guidance.effort);
        solution.bound *= slack;
        solution.cuts.iter_mut().for_each(|cut| cut.constant += (slack - 1.0) * solution.objective);
    }
    outcome
}

#[test]
fn no_tolerance_gives_the_exact_frontier() {
    let mut empty_spaces = 0;
    for seed in 0..400 {
        let mut sweep = Sweep::small(seed);
        let planner = sweep.run(0.0, 1000, if seed % 2 == 0 { &unspoilt } else { &loosened });
        assert_eq!(planner.state(), State::Closed, "seed {seed}");
        let mut exact = ParetoSet::new(ParetoAxis::Cost, sweep.scenario().sense());
        sweep.reachable.iter().for_each(|point| _ = exact.insert(point.clone()));
        assert_eq!(sweep.frontier(), exact, "seed {seed}");
        assert_eq!(
            planner.certified_gap().is_some_and(|gap| gap <= OPTIMAL_GAP),
            !sweep.reachable.is_empty(),
            "seed {seed}"
        );
        empty_spaces += u32::from(sweep.reachable.is_empty());
    }
    assert!(empty_spaces > 10);
}

#[test]
fn an_interrupted_sweep_goes_on_to_a_smaller_tolerance() {
    for seed in 400..600 {
        let mut sweep = Sweep::small(seed);
        sweep.run(0.3, seed as usize % 5, &loosened);
        for tolerance in [0.3, 0.05] {
            let planner = sweep.run(tolerance, 1000, &loosened);
            assert_eq!(planner.state(), State::Closed, "seed {seed}");
            assert!(
                sweep.reachable.is_empty() || planner.certified_gap().unwrap() <= tolerance,
                "seed {seed}"
            );
        }
        let again = sweep.run(0.05, 1000, &|request, _| {
            panic!("seed {seed}: {} is solved again", request.fleet)
        });
        assert_eq!(again.state(), State::Closed);
    }
}

#[test]
fn a_larger_space_is_certified_with_few_solves() {
    let mut parts = scattered_parts(1, 150, 40, &[9.0, 12.0, 15.0, 18.0, 18.0]);
    parts.reward.decay = 0.5;
    parts.sites[0].required = 2;
    for (vessel, cost) in parts.types.iter_mut().zip([1.0, 1.7, 2.45, 3.3, 3.4]) {
        (vessel.cost, vessel.max) = (Cost::from_f64(cost).unwrap(), 3);
    }
    let quick = |solver: &Solver, fleet: &Fleet| {
        solver.solve(fleet, &Settings::default()).solution().map(|solution| solution.objective)
    };
    let mut sweep = Sweep::new(Scenario::new(parts).unwrap(), DesignSpace::default(), quick);
    assert_eq!(sweep.run(0.01, 1000, &unspoilt).state(), State::Closed);
    assert!(sweep.records.len() < sweep.reachable.len() / 4, "{} solves", sweep.records.len());
}

#[test]
fn a_gap_that_cannot_close_ends_the_sweep() {
    let never_tighter = |_: &Request, mut outcome| {
        if let Outcome::Solved(solution) = &mut outcome {
            (solution.bound, solution.cuts) = (solution.bound * 1.5, Vec::<Cut>::new());
        }
        outcome
    };
    let failing = |request: &Request, outcome| {
        if request.fleet.vessels() == 2 {
            Outcome::Failed { reason: "it broke".into() }
        } else {
            outcome
        }
    };
    for spoil in [&never_tighter as &dyn Fn(&Request, Outcome) -> Outcome, &failing] {
        let states: Vec<State> =
            (600..700).map(|seed| Sweep::small(seed).run(0.01, 1000, spoil).state()).collect();
        assert!(!states.contains(&State::Working) && states.contains(&State::Stuck));
    }
}

#[test]
fn any_set_of_results_certifies_a_true_and_tight_gap() {
    let mut finite = 0;
    for seed in 700..1000 {
        let (mut sweep, rng) = (Sweep::small(seed), &mut rng(seed));
        let mut certifier = Certifier::new(sweep.scenario(), sweep.space);
        let mut fleets: Vec<Fleet> =
            sweep.reachable.iter().map(|point| point.fleet.clone()).collect();
        while !fleets.is_empty() {
            let request = Request {
                fleet: fleets.swap_remove(rng.random_range(0..fleets.len())),
                guidance: Default::default(),
            };
            certifier.learn(&sweep.answer(request, &unspoilt).0);
            sweep.assert_holds(certifier.gap());
            finite += u32::from(!fleets.is_empty() && certifier.gap().is_some());
        }
        let widest = sweep
            .records
            .values()
            .filter_map(|(result, _)| result.outcome.solution())
            .map(|solution| solution.gap())
            .reduce(f64::max);
        assert_eq!(certifier.gap().is_some(), widest.is_some(), "seed {seed}");
        assert!(certifier.gap() <= widest.map(|widest| 1.02 * widest + OPTIMAL_GAP), "seed {seed}");
    }
    assert!(finite > 100);
}
