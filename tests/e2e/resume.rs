//! `sweep` on one machine, disturbed.

use serde_json::Value;

use crate::support::{
    STEADY, Sandbox, busy_workers, is_running, signal, timeless, undisturbed, wait_for,
};

fn two_busy_workers(sandbox: &Sandbox) -> Vec<u32> {
    busy_workers(&sandbox.status_when("two workers", |status| busy_workers(status).len() == 2))
}

#[test]
fn it_resumes_after_sigint_and_sigkill_and_solves_nothing_twice() {
    let (sandbox, sweep) = (Sandbox::new(), format!("{STEADY} --workers 2 -vv"));
    let mut kept: Vec<Value> = Vec::new();
    for (number, code) in [(libc::SIGINT, Some(130)), (libc::SIGKILL, None)] {
        let running = sandbox.spawn(&sweep);
        let workers = two_busy_workers(&sandbox);
        let reported = sandbox.done_above(kept.len() as u64 + 3);
        assert_eq!(running.finish_by(number).code, code);
        wait_for("its workers to end", || {
            (!workers.iter().any(|&pid| is_running(pid))).then_some(())
        });
        assert_eq!(sandbox.json("status")["sweeps"][0]["state"], "interrupted");
        let stored = sandbox.results("");
        assert!(stored.len() as u64 >= reported);
        kept = stored;
    }
    let solves = |log: &str| log.lines().filter(|line| line.contains(" accepted ")).count();
    let last = sandbox.run(&sweep).exits(0).says("Resuming");
    let results = sandbox.results("");
    assert_eq!(solves(&last.stderr), results.len() - kept.len());
    let same =
        |old: &Value, new: &Value| old["fleet"] == new["fleet"] && old["seconds"] == new["seconds"];
    assert!(kept.iter().all(|old| results.iter().any(|new| same(old, new))));
    assert_eq!(timeless(results), undisturbed(STEADY));

    let again = sandbox.run(&sweep).exits(0);
    assert_eq!((solves(&again.stderr), again.stdout), (0, last.stdout));
}

#[test]
fn it_answers_queries_and_outlives_a_worker() {
    let sandbox = Sandbox::new();
    let running = sandbox.spawn(&format!("{STEADY} --workers 2"));
    signal(two_busy_workers(&sandbox)[0], libc::SIGKILL);
    let reported = sandbox.done_above(5);
    assert!(sandbox.results("").len() as u64 >= reported);
    assert!(sandbox.json("frontier")["solved"].as_u64() > Some(0));
    running.finish().exits(0).says("starting another");
    assert_eq!(timeless(sandbox.results("")), undisturbed(STEADY));
}

#[test]
fn all_815_million_fleets_start_at_once_in_little_memory() {
    let sandbox = Sandbox::new();
    let running = sandbox.spawn("sweep norway-range --design all --workers 1");
    sandbox.done_above(8);
    let status = sandbox.json("status");
    assert_eq!(status["sweeps"][0]["total"], 815_730_721);
    assert_eq!(status["sweeps"][0]["state"], "running");
    if let Ok(facts) = std::fs::read_to_string(format!("/proc/{}/status", running.id())) {
        let peak = facts.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
        assert!(peak.parse::<u64>().unwrap() < 150_000, "{peak} kB");
    }
    sandbox.run("sweep bay.toml --design all").exits(1).says("is locked by the coordinator");
    running.finish_by(libc::SIGTERM).exits(130);
}

#[test]
fn max_seconds_stops_it_with_what_it_has() {
    let sandbox = Sandbox::new();
    sandbox.json("sweep norway-range --design all --workers 1 --max-seconds 0.5");
    assert_eq!(sandbox.json("status")["sweeps"][0]["state"], "out-of-time");
}
