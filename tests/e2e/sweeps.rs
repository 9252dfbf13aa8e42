//! Designs, names and queries.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{QUICK, QUICK_FLEETS, Sandbox, timeless, undisturbed};

fn number(result: &Value, key: &str) -> f64 {
    result[key].as_f64().unwrap_or(f64::NEG_INFINITY)
}

/// The (axis, objective) pairs that no other result matches or beats, by a quadratic filter.
fn pareto(results: &[&Value], axis: &str) -> Vec<(f64, f64)> {
    let solved = results.iter().filter(|result| result["objective"].is_number());
    let pairs: Vec<_> =
        solved.map(|result| (number(result, axis), number(result, "objective"))).collect();
    let beaten = |a: &(f64, f64)| pairs.iter().any(|b| b != a && b.0 <= a.0 && b.1 >= a.1);
    let mut kept: Vec<_> = pairs.iter().copied().filter(|pair| !beaten(pair)).collect();
    kept.sort_by(|a, b| a.0.total_cmp(&b.0));
    kept.dedup();
    kept
}

#[test]
fn the_frontier_is_the_pareto_set_of_the_results_that_pass_the_filter() {
    let sandbox = Sandbox::new();
    let printed = sandbox.json(&format!("{QUICK} --workers 2"));
    assert_eq!(printed, sandbox.json("frontier"));
    assert_eq!((&printed["solved"], &printed["space"]), (&json!(26), &json!(QUICK_FLEETS)));
    let results = timeless(sandbox.results(""));
    assert_eq!(results, undisturbed(QUICK), "one worker and two must agree");
    for (options, axis, key, most) in [
        ("", "cost", "cost", f64::INFINITY),
        ("--max-cost 8", "cost", "cost", 8.0),
        ("--max-vessels 2", "cost", "vessels", 2.0),
        ("--by vessels --max-cost 8", "vessels", "cost", 8.0),
    ] {
        let within: Vec<&Value> =
            results.iter().filter(|result| number(result, key) <= most).collect();
        let frontier = sandbox.json(&format!("frontier {options}"));
        let points = frontier["points"].as_array().unwrap().iter();
        let points: Vec<_> = points.map(|at| (number(at, axis), number(at, "objective"))).collect();
        assert_eq!(points, pareto(&within, axis), "{options}");
    }
    let top = sandbox.json("frontier --min-utility 1");
    assert_eq!(top["points"][0], *printed["points"].as_array().unwrap().last().unwrap());
}

#[test]
fn each_distinct_fleet_of_a_list_or_a_sample_is_solved_once() {
    let sandbox = Sandbox::new();
    sandbox.write("fleets.csv", "boat,cutter,ship\n5,0,1\n0,0,0\n5,0,1\n1,1,1\n");
    sandbox.run("sweep bay.toml --fleets fleets.csv").exits(0);
    let results = sandbox.results("");
    assert_eq!(results.iter().map(|result| &result["vessels"]).collect::<Vec<_>>(), [0, 3, 6]);
    assert_eq!(results[0]["status"], "infeasible");
    sandbox.run("sweep bay.toml --design lhs --samples 500 --max-vessels 3").exits(0);
    let (status, results) = (sandbox.json("status bay-2"), sandbox.results(""));
    assert!(results.len() > 10 && results.iter().all(|result| number(result, "vessels") <= 3.0));
    for count in ["done", "total", "revision"] {
        assert_eq!(status["sweeps"][0][count], results.len());
    }
}

#[test]
fn a_name_is_refused_for_other_inputs() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{QUICK} --name first")).exits(0);
    sandbox.write("bay.toml", &sandbox.read("bay.toml").replace("decay = 0.5", "decay = 0.25"));
    (sandbox.run(&format!("{QUICK} --name first --seed 3")).exits(2))
        .says("--seed was 0 and is now 3")
        .says("differs in its reward");
    sandbox.run("results second").exits(2).says("has first");
    assert_eq!(timeless(sandbox.results("first")), undisturbed(QUICK));
}

#[test]
fn bad_input_is_refused_before_anything_is_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("fleets.csv", "boat,cutter,ship\n1,0,1\n1,two,1\n");
    for (command, words) in [
        ("sweep bay.toml --fleets fleets.csv", "fleets.csv:3"),
        ("sweep absent.toml", "absent.toml"),
        ("sweep bay.toml --design lhs --samples 0", "from 1 to"),
        ("sweep bay.toml --design all --samples 5", "--design lhs"),
        ("sweep bay.toml --design all --tolerance 0.1", "frontier"),
        ("sweep bay.toml --workers 0", "--listen"),
        ("sweep bay.toml --listen 0.0.0.0:0", "needs TLS and a token"),
        ("frontier", "has no sweep"),
        ("import bay.csv", "not one that"),
    ] {
        sandbox.run(command).exits(2).says(words);
        assert!(!sandbox.path("fleetsweep-data").exists(), "{command}");
    }
    assert_eq!(sandbox.json("status"), json!({"sweeps": [], "workers": []}));
}

#[test]
fn a_pipe_gets_plain_data_and_may_close_early() {
    let sandbox = Sandbox::new();
    let sweep = sandbox.run(QUICK).exits(0);
    assert!(!(sweep.stdout + &sweep.stderr).contains(['\x1b', '\r']));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut results =
        sandbox.command("results").stdout(writer).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = String::new();
    results.stderr.take().unwrap().read_to_string(&mut log).unwrap();
    assert!(results.wait().unwrap().success() && log.is_empty(), "{log}");
}
