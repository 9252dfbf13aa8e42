use std::cell::Cell;
use std::io::{BufReader, BufWriter};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fleetsweep_shared::{Fleet, Scenario, Scorer, Settings, Status};
use fleetsweep_testkit::{all_fleets, optimum, rng, scattered_parts, small_scenario};
use rand::Rng;

use super::wire::{Limits, Reader, Writer};
use super::*;
use crate::Control;

const CHILD_FLAG: &str = "FLEETSWEEP_TEST_MILP_CHILD";

/// Runs this test binary as a MILP child, by way of the test below.
fn child() -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", "milp::tests::a_child_answers_as_this_process_does"]);
    command.env(CHILD_FLAG, "1");
    command
}

/// Maximise 5a + 4b + c/2, where 6a + 4b + c ≤ 25, a + 2b ≤ 6 and a ≥ 1. The optimum is 20.5.
fn small_model() -> Model {
    let mut model = Model::default();
    let (a, b) = (model.add_integer(5.0, 0.0..=9.0), model.add_integer(4.0, 0.0..=9.0));
    let c = model.add_continuous(0.5, 0.0..=2.0);
    model.add_row([(a, 6.0), (b, 4.0), (c, 1.0)], Relation::AtMost, 25.0);
    model.add_row([(a, 1.0), (b, 2.0)], Relation::AtMost, 6.0);
    model.add_row([(a, 1.0)], Relation::AtLeast, 1.0);
    model
}

/// Knapsacks whose profits follow their weights: no branch and bound finishes them.
fn endless_model() -> Model {
    let rng = &mut rng(1);
    let weights: Vec<[f64; 12]> =
        (0..120).map(|_| std::array::from_fn(|_| rng.random_range(1.0..100.0))).collect();
    let mut model = Model::default();
    let items: Vec<Column> =
        weights.iter().map(|item| model.add_integer(item.iter().sum(), 0.0..=1.0)).collect();
    for sack in 0..12 {
        let terms = items.iter().zip(&weights).map(|(&item, weights)| (item, weights[sack]));
        model.add_row(terms, Relation::AtMost, 3000.0);
    }
    model.set_start(vec![0.0; items.len()]);
    model
}

fn objective(model: &Model, answer: &Answer) -> f64 {
    let values = answer.values.as_ref().expect("it has values");
    model.variables().iter().zip(values).map(|(variable, value)| variable.objective * value).sum()
}

#[test]
fn a_child_answers_as_this_process_does() {
    if std::env::var_os(CHILD_FLAG).is_some() {
        return serve_milp().unwrap();
    }
    let here = solve(&small_model(), &Run::default()).unwrap();
    let values = here.values.as_ref().unwrap();
    assert!(values[..2] == [4.0, 0.0] && (values[2] - 1.0).abs() < 1e-9, "{here:?}");
    assert!((20.5..20.500001).contains(&here.bound), "{here:?}");
    assert_eq!(solve(&small_model(), &Run { child: Some(&child), ..Run::default() }), Ok(here));
}

#[test]
fn a_model_without_feasible_values_is_proven_so() {
    for terms in [vec![(Column(0), 1.0)], Vec::new()] {
        let mut model = small_model();
        model.add_row(terms, Relation::Equal, 5.0);
        assert_eq!(solve(&model, &Run::default()), Ok(Answer::INFEASIBLE));
    }
}

#[test]
fn a_node_budget_or_a_gap_ends_an_endless_search_repeatably() {
    let model = endless_model();
    let by_nodes = Run { nodes: Some(40), ..Run::default() };
    let answer = solve(&model, &by_nodes).unwrap();
    assert!(objective(&model, &answer) < answer.bound && answer.bound < 36_000.1, "{answer:?}");
    assert_eq!(solve(&model, &Run { child: Some(&child), ..by_nodes }), Ok(answer));

    let answer = solve(&model, &Run { gap: 0.05, ..Run::default() }).unwrap();
    assert!(answer.bound <= 1.05 * objective(&model, &answer), "{answer:?}");
}

#[test]
fn a_deadline_ends_an_endless_search() {
    for child in [None, Some(&child as &(dyn Fn() -> Command + Sync))] {
        let deadline = Some(Instant::now() + Duration::from_millis(200));
        let answer = solve(&endless_model(), &Run { deadline, child, ..Run::default() }).unwrap();
        assert!(answer.bound > 35_000.0, "{answer:?}");
    }
}

#[test]
#[cfg_attr(feature = "highs", ignore = "HiGHS gives no answers on the way")]
fn a_stopped_child_leaves_its_latest_answer() {
    let (stop, seen) = (AtomicBool::new(false), Cell::new(f64::NAN));
    let watch = |answer: &Answer| {
        seen.set(answer.bound);
        stop.store(true, Ordering::Relaxed);
    };
    let run = Run { stop: Some(&stop), child: Some(&child), watch: Some(&watch), ..Run::default() };
    let answer = solve(&endless_model(), &run).unwrap();
    assert!(answer.values.is_some());
    assert_eq!(answer.bound, seen.get());
}

#[test]
fn a_child_ends_when_its_parent_is_gone() {
    let mut child = child().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let limits = Limits { gap: 0.0, nodes: None, time_left: None };
    let mut input = Writer(BufWriter::new(child.stdin.take().unwrap()));
    input.request(&endless_model(), limits).unwrap();
    Reader(BufReader::new(child.stdout.take().unwrap())).greeting().unwrap();
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_child_that_does_not_answer_is_an_error() {
    let lists_tests = || {
        let mut command = child();
        command.arg("--list");
        command
    };
    let error = solve(&small_model(), &Run { child: Some(&lists_tests), ..Run::default() });
    assert!(error.unwrap_err().to_string().contains("ended early"));
}

/// Solves every feasible fleet, and hands each outcome's status and the optimum to `check`.
fn against_brute_force(scenario: Scenario, settings: &Settings, check: impl Fn(Status, f64, f64)) {
    let scorer = Scorer::new(Arc::new(scenario));
    let scenario = scorer.scenario();
    for fleet in all_fleets(scenario) {
        let Some(best) = optimum(scenario, &fleet) else { continue };
        let outcome = solve_plain(&scorer, &fleet, settings, &Control::default());
        let context = format!("{}, fleet {fleet}, optimum {best}: {outcome:?}", scenario.name);
        let solution = outcome.solution().expect(&context);
        assert_eq!(solution.deployment.check(scenario, &fleet), Ok(()), "{context}");
        assert!(solution.objective <= best * (1.0 + 1e-12), "{context}");
        assert!(best <= solution.bound && solution.bound.is_finite(), "{context}");
        check(outcome.status(), solution.objective, best);
    }
}

#[test]
fn the_plain_model_proves_the_optimum() {
    for seed in 0..150 {
        against_brute_force(small_scenario(seed), &Settings::default(), |status, found, best| {
            assert_eq!(status, Status::Optimal, "seed {seed}");
            assert!(found >= best * (1.0 - 1e-9), "seed {seed}: {found} is not {best}");
        });
    }
}

#[test]
fn the_plain_bound_holds_with_weights_of_any_size() {
    for seed in 0..100 {
        let (mut parts, rng) = (small_scenario(seed).into_parts(), &mut rng(seed));
        let largest = [-6, 0, 9][seed as usize % 3];
        for node in &mut parts.nodes {
            node.weight *= 10.0_f64.powi(rng.random_range(-6..=largest));
        }
        let scenario = Scenario::new(parts).unwrap();
        against_brute_force(scenario, &Settings::default(), |status, found, best| {
            assert!(status != Status::Optimal || found >= best * (1.0 - 1e-6), "seed {seed}");
        });
    }
}

#[test]
fn with_no_time_the_plain_model_still_gives_a_deployment_and_a_bound() {
    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::ZERO);
    for seed in 0..60 {
        against_brute_force(small_scenario(seed), &settings, |status, found, best| {
            assert!(status != Status::Optimal || found >= best * (1.0 - 1e-6), "seed {seed}");
        });
    }
}

fn written(format: ModelFormat) -> String {
    let mut parts = scattered_parts(0, 1, 2, &[500.0]);
    parts.name = "Tromsø\nEnd".into();
    parts.nodes[0].weight = 3.0;
    parts.reward.decay = 0.5;
    parts.sites[0].required = 1;
    parts.sites[1].capacity = Some(1);
    let scorer = Scorer::new(Arc::new(Scenario::new(parts).unwrap()));
    let mut text = Vec::new();
    PlainModel::new(&scorer, &Fleet::new([2])).unwrap().write(format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn an_lp_file_holds_the_model_and_keeps_names_in_comments() {
    let text = written(ModelFormat::Lp);
    assert!(text.starts_with("\\ Fleetsweep: Troms\\u{f8}\\nEnd\n"), "{text}");
    let model = "Maximize
 coverage: + 0 x_1_1 + 3 y_1_1_1 + 1.5 y_1_1_2
Subject To
 fleet_1: + x_1_1 + x_1_2 = 2
 station_1: + x_1_1 >= 1
 capacity_2: + x_1_2 <= 1
 cover_1_1: + y_1_1_1 + y_1_1_2 - x_1_1 - x_1_2 <= 0
Bounds
 0 <= x_1_1 <= 2
 0 <= x_1_2 <= 2
 0 <= y_1_1_1 <= 1
 0 <= y_1_1_2 <= 1
General
 x_1_1
 x_1_2
End
";
    assert!(text.ends_with(model), "{text}");
}

#[test]
fn an_mps_file_marks_only_the_vessels_as_whole() {
    let text = written(ModelFormat::Mps);
    let (whole, rest) = text.split_once("'INTORG'").unwrap().1.split_once("'INTEND'").unwrap();
    assert!(whole.contains("x_1_2 capacity_2 1\n") && !whole.contains(" y_"), "{text}");
    assert!(rest.contains("y_1_1_2 coverage 1.5\n") && rest.ends_with("ENDATA\n"), "{text}");
}
