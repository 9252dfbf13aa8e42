//! The design `frontier`: its certificate holds at any moment, however the sweep is run.

use std::collections::HashSet;
use std::sync::LazyLock;
use std::time::Duration;

use rand::{Rng, SeedableRng};
use serde_json::Value;

use crate::support::Sandbox;

/// The bay with 125 fleets.
fn wide_bay() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("bay.toml", &sandbox.read("bay.toml").replace("max = 2", "max = 4"));
    sandbox
}

/// A good deployment of every fleet.
static KNOWN: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let sandbox = wide_bay();
    sandbox.run("sweep bay.toml --design all --seed 1").exits(0);
    sandbox.results("").into_iter().filter(|result| result["objective"].is_number()).collect()
});

fn number(value: &Value, key: &str) -> f64 {
    value[key].as_f64().unwrap()
}

/// Returns the certified gap, having held it against every known fleet that is `within` the space.
#[track_caller]
fn checked_gap(frontier: &Value, within: impl Fn(&Value) -> bool) -> f64 {
    let Some(gap) = frontier["certified_gap"].as_f64() else { return f64::INFINITY };
    for known in KNOWN.iter().filter(|known| within(known)) {
        let points = frontier["points"].as_array().unwrap().iter();
        let affordable = points.filter(|point| number(point, "cost") <= number(known, "cost"));
        let best = affordable.map(|point| number(point, "objective")).fold(0.0, f64::max);
        assert!(number(known, "objective") <= best * (1.0 + gap + 1e-12), "{known} beats {gap}");
    }
    gap
}

/// The fleets that a log says were solved, each with its effort.
fn solves(log: &str) -> Vec<(String, u64)> {
    let events = log.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    (events.filter(|event| event["message"] == "accepted"))
        .map(|event| (event["fleet"].as_str().unwrap().into(), event["effort"].as_u64().unwrap()))
        .collect()
}

#[test]
fn killed_at_random_moments_it_resumes_and_ends_within_its_tolerance() {
    let (sandbox, rng) = (wide_bay(), &mut rand_pcg::Pcg64Mcg::seed_from_u64(4));
    let sweep = "sweep bay.toml --tolerance 0.1% --workers 1 -vv --log-format json";
    let (mut gap, mut stored) = (f64::INFINITY, HashSet::new());
    for is_last in [false, false, false, false, true] {
        let running = sandbox.spawn(sweep);
        let log = if is_last {
            running.finish().exits(0).stderr
        } else {
            sandbox.done_above(0);
            std::thread::sleep(Duration::from_millis(rng.random_range(0..300)));
            running.finish_by(libc::SIGKILL).stderr
        };
        let solves = solves(&log);
        assert_eq!(solves.iter().collect::<HashSet<_>>().len(), solves.len(), "{solves:?}");
        assert!(solves.iter().all(|(fleet, effort)| *effort > 0 || !stored.contains(fleet)));
        let counts = |result: &Value| {
            let counts = result["fleet"].as_object().unwrap().values().map(Value::to_string);
            counts.collect::<Vec<_>>().join(",")
        };
        stored = sandbox.results("").iter().map(counts).collect();
        let now = checked_gap(&sandbox.json("frontier"), |_| true);
        assert!(now <= gap, "the gap rose from {gap} to {now}");
        gap = now;
    }
    assert!(gap <= 0.001 && stored.len() < KNOWN.len(), "{gap} from {} fleets", stored.len());
}

#[test]
fn a_smaller_tolerance_goes_on_from_a_larger_one() {
    let sandbox = wide_bay();
    let rough = sandbox.json("sweep bay.toml --tolerance 20%");
    assert!(checked_gap(&rough, |_| true) <= 0.2);
    let revision = || sandbox.json("status")["sweeps"][0]["revision"].as_u64().unwrap();
    let before = revision();
    assert_eq!(sandbox.json("sweep bay.toml --tolerance 30%"), rough);
    assert_eq!(revision(), before);
    let fine = sandbox.json("sweep bay.toml --tolerance 0.1%");
    assert!(checked_gap(&fine, |_| true) <= 0.001 && revision() > before);
    assert_eq!(sandbox.json("status")["sweeps"].as_array().unwrap().len(), 1);
}

#[test]
fn limits_narrow_the_fleets_and_the_certificate_says_so() {
    let sandbox = wide_bay();
    let sweep = "sweep bay.toml --max-cost 15 --max-vessels 5 --tolerance 1%";
    let within = |fleet: &Value| number(fleet, "cost") <= 15.0 && number(fleet, "vessels") <= 5.0;
    assert!(checked_gap(&sandbox.json(sweep), within) <= 0.01);
    assert!(sandbox.results("").iter().all(within));
    let page = sandbox.run(sweep).exits(0).stdout.replace('\n', " ");
    let certificate = page.split_once("Certified gap").unwrap().1;
    assert!(certificate.contains("15") && certificate.contains("5 vessels"), "{certificate}");
}

#[test]
fn max_seconds_ends_it_with_what_is_proven_and_a_rerun_goes_on() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        sandbox
            .run("sweep norway-range --tolerance 0 --max-seconds 0.5")
            .exits(0)
            .says("--max-seconds");
    }
    let sweep = &sandbox.json("status")["sweeps"][0];
    assert!(sweep["state"] == "out-of-time" && number(sweep, "seconds") >= 1.0, "{sweep}");
}

#[test]
fn other_designs_report_the_gap_that_their_cuts_certify() {
    let frontier = wide_bay().json("sweep bay.toml --design lhs --samples 60");
    assert!(checked_gap(&frontier, |_| true).is_finite(), "{frontier}");
}
