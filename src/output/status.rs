//! Sweeps, workers and failures.

use std::io::{self, Write};
use std::time::{Duration, UNIX_EPOCH};

use fleetsweep_shared::{Cost, Objective, Overview, SweepState, SweepStatus, WorkerStatus};
use serde_json::{Value, json};

use super::table::{Column, Table};
use super::{note, printable, sheet, stdout, words, write_json};
use crate::args::Format;
use crate::error::{Error, Result};

/// The keys of a sweep's JSON that make its CSV row.
const CSV_COLUMNS: [&str; 16] = [
    "name",
    "scenario",
    "design",
    "state",
    "done",
    "total",
    "solved",
    "infeasible",
    "failed",
    "running",
    "rate",
    "seconds",
    "seconds_left",
    "certified_gap",
    "tolerance",
    "objective_kind",
];

pub(crate) fn print_status(format: Format, overview: &Overview) -> Result<()> {
    let mut out = stdout();
    match format {
        Format::Table => write_tables(&mut out, overview)?,
        Format::Json => {
            write_json(&mut out, &status_json(overview))?;
            writeln!(out)?;
        }
        Format::Csv => write_csv(&mut out, overview)?,
        Format::Geojson => {
            return Err(Error::input("a status has no map; use --format table, json or csv"));
        }
    }
    Ok(out.flush()?)
}

/// What `status --format json` prints.
pub(crate) fn status_json(overview: &Overview) -> Value {
    json!({
        "sweeps": overview.sweeps.iter().map(sweep_json).collect::<Value>(),
        "workers": overview.workers.iter().map(worker_json).collect::<Value>(),
    })
}

fn sweep_json(sweep: &SweepStatus) -> Value {
    let failures = sweep.failures.iter();
    let submitted = sweep.submitted.and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    json!({
        "name": sweep.name,
        "scenario": sweep.scenario,
        "objective_kind": sweep.objective.as_str(),
        "design": sweep.design.as_str(),
        "state": sweep.state.as_str(),
        "done": sweep.done(),
        "total": sweep.total,
        "solved": sweep.solved,
        "infeasible": sweep.infeasible,
        "failed": sweep.failed,
        "running": sweep.running,
        "rate": sweep.rate,
        "seconds": sweep.elapsed.as_secs_f64(),
        "seconds_left": sweep.time_left.as_ref().map(Duration::as_secs_f64),
        "certified_gap": sweep.certified_gap,
        "tolerance": sweep.tolerance,
        "space_max_cost": sweep.limits.max_cost.map(Cost::to_f64),
        "space_max_vessels": sweep.limits.max_vessels,
        "submitted": submitted.as_ref().map(Duration::as_secs),
        "revision": sweep.revision,
        "failures": failures
            .map(|failure| json!({"fleet": failure.fleet.to_string(), "reason": failure.reason}))
            .collect::<Value>(),
    })
}

fn worker_json(worker: &WorkerStatus) -> Value {
    json!({
        "name": worker.name,
        "slots": worker.slots,
        "running": worker.running,
        "done": worker.done,
        "rate": worker.rate,
        "seconds_since_contact": worker.last_contact.as_secs_f64(),
    })
}

fn write_csv(out: &mut impl Write, overview: &Overview) -> io::Result<()> {
    sheet::write_row(out, CSV_COLUMNS)?;
    overview.sweeps.iter().map(sweep_json).try_for_each(|sweep| {
        let cells = CSV_COLUMNS.map(|key| match &sweep[key] {
            Value::String(text) => sheet::text_cell(text),
            Value::Null => String::new(),
            number => number.to_string(),
        });
        sheet::write_row(out, cells)
    })
}

fn write_tables(out: &mut impl Write, overview: &Overview) -> io::Result<()> {
    if overview.sweeps.is_empty() {
        note("There are no sweeps here yet. Start one with `fleetsweep sweep norway`.");
    } else {
        write_sweeps(out, &overview.sweeps)?;
    }
    let uncertified: Vec<_> = (overview.sweeps.iter())
        .filter(|sweep| sweep.certified_gap.is_none() && !sweep.objective.has_cuts())
        .collect();
    if let Some(first) = uncertified.first() {
        let names: Vec<_> = uncertified.iter().map(|sweep| printable(&sweep.name)).collect();
        let (names, why) = (names.join(", "), words::why_uncertified(first.objective));
        writeln!(out, "\nThe frontier of {names} is not certified: {why}.")?;
    }
    if !overview.workers.is_empty() {
        writeln!(out)?;
        write_workers(out, &overview.workers)?;
    }
    for sweep in overview.sweeps.iter().filter(|sweep| sweep.failed > 0) {
        let failed = words::counted(sweep.failed, "fleet");
        writeln!(out, "\n{failed} of {} failed:", printable(&sweep.name))?;
        for failure in &sweep.failures {
            writeln!(out, "  {}: {}", failure.fleet, printable(&failure.reason))?;
        }
        if sweep.failed > sweep.failures.len() as u64 {
            writeln!(out, "  `fleetsweep results` lists the rest.")?;
        }
    }
    Ok(())
}

fn write_sweeps(out: &mut impl Write, sweeps: &[SweepStatus]) -> io::Result<()> {
    let any_running = sweeps.iter().any(|sweep| sweep.state == SweepState::Running);
    let any_other = sweeps.iter().any(|sweep| sweep.objective != Objective::Coverage);
    let mut columns: Vec<_> = ["sweep", "design", "state"].map(Column::text).into();
    if any_other {
        columns.insert(1, Column::text("objective"));
    }
    columns.extend(["done", "infeasible", "failed", "gap", "time"].map(Column::number));
    if any_running {
        columns.extend(["rate", "left"].map(Column::number));
    }
    let mut table = Table::new(columns, None);
    for sweep in sweeps {
        let of_total = sweep.total.map(|total| format!("/{total}")).unwrap_or_default();
        let mut row = vec![
            printable(&sweep.name).into_owned(),
            sweep.design.as_str().into(),
            sweep.state.as_str().into(),
            format!("{}{of_total}", sweep.done()),
            sweep.infeasible.to_string(),
            sweep.failed.to_string(),
            sweep.certified_gap.map_or("-".into(), words::gap),
            words::duration(sweep.elapsed.as_secs_f64()),
        ];
        if any_other {
            row.insert(1, sweep.objective.as_str().into());
        }
        if sweep.state == SweepState::Running {
            row.push(words::rate(sweep.rate));
            row.push(
                sweep.time_left.map_or("-".into(), |left| words::duration(left.as_secs_f64())),
            );
        }
        table.push(out, row)?;
    }
    table.flush(out)
}

fn write_workers(out: &mut impl Write, workers: &[WorkerStatus]) -> io::Result<()> {
    let mut columns = vec![Column::text("worker")];
    columns.extend(["slots", "running", "done", "rate", "last contact"].map(Column::number));
    let mut table = Table::new(columns, None);
    for worker in workers {
        let row = vec![
            printable(&worker.name).into_owned(),
            worker.slots.to_string(),
            worker.running.to_string(),
            worker.done.to_string(),
            words::rate(worker.rate),
            format!("{} ago", words::duration(worker.last_contact.as_secs_f64())),
        ];
        table.push(out, row)?;
    }
    table.flush(out)
}
