//! Prometheus metrics and a liveness probe, over plain HTTP.
//!
//! It asks for no token, so it gives totals only, and never a name or a result.

use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use axum::routing::get;
use fleetsweep_shared::{SweepState, WorkerStatus};

use crate::engine::{Engine, Handle};

pub(super) fn routes(engine: Handle) -> Router {
    Router::new().route("/metrics", get(metrics)).route("/healthz", get(health)).with_state(engine)
}

async fn health(State(engine): State<Handle>) -> Result<&'static str, StatusCode> {
    engine.call(|_| Ok("ok\n")).await.map_err(|_| StatusCode::SERVICE_UNAVAILABLE)
}

async fn metrics(State(engine): State<Handle>) -> Result<impl IntoResponse, StatusCode> {
    let text = engine.call(|engine| Ok(exposition(engine))).await;
    let text = text.map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
    Ok(([(header::CONTENT_TYPE, "text/plain; version=0.0.4")], text))
}

fn exposition(engine: &Engine) -> String {
    let (overview, counters) = (engine.overview(), engine.counters);
    let running = overview.sweeps.iter().filter(|sweep| sweep.state == SweepState::Running);
    let total = |of: fn(&WorkerStatus) -> u64| overview.workers.iter().map(of).sum::<u64>();
    let counts = [
        ("queue_depth", engine.backlog(), "Fleets of running sweeps that have no result yet."),
        ("running_fleets", total(|worker| worker.running), "Fleets that workers hold."),
        ("running_sweeps", running.count() as u64, "Sweeps that are running."),
        ("workers", total(|_| 1), "Connected workers."),
        ("slots", total(|worker| worker.slots.into()), "Slots of the connected workers."),
        ("results_total", counters.stored, "Results written to disk."),
        ("rejected_results_total", counters.rejected, "Results that were found wrong."),
        ("solver_crashes_total", counters.crashes, "Solves that a worker reported as failed."),
        ("lost_workers_total", counters.lost_workers, "Connections that closed with no goodbye."),
        ("commits_total", counters.commits, "Groups of results written to disk."),
    ];
    let seconds = counters.commit_time.as_secs_f64();
    let times = [("commit_seconds_total", seconds, "Time spent writing them.")];
    let metric = |(name, value, help): (&str, f64, &str)| {
        let kind = if name.ends_with("_total") { "counter" } else { "gauge" };
        let name = format!("fleetsweep_{name}");
        format!("# HELP {name} {help}\n# TYPE {name} {kind}\n{name} {value}\n")
    };
    let counts = counts.map(|(name, count, help)| (name, count as f64, help));
    counts.into_iter().chain(times).map(metric).collect()
}
