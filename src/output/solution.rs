//! One fleet's result in full, as `solve` prints it.

use std::io::{self, Write};

use console::style;
use fleetsweep_shared::{Covered, FleetResult, Scenario, Scorer, Solution, Status};

use super::json::{Record, coordinates, write_json};
use super::table::{Column, Table};
use super::{printable, results, stdout, words};
use crate::args::Format;
use crate::error::Result;

pub(crate) fn print_result(format: Format, scorer: &Scorer, result: &FleetResult) -> Result<()> {
    let mut out = stdout();
    match format {
        Format::Table => write_card(&mut out, scorer, result)?,
        Format::Json => {
            write_json(&mut out, &Record::new(scorer, result, None))?;
            writeln!(out)?;
        }
        Format::Csv | Format::Geojson => results::print_all(format, scorer, None, [result])?,
    }
    Ok(out.flush()?)
}

fn write_card(out: &mut impl Write, scorer: &Scorer, result: &FleetResult) -> io::Result<()> {
    let scenario = scorer.scenario();
    let status = result.outcome.status();
    let mut line = |label: &str, text: String| writeln!(out, "{:<11}{text}", style(label).bold());
    line("fleet", words::mix(&result.fleet, scenario))?;
    line("cost", words::money(scenario.cost(&result.fleet), scenario))?;
    let Some(solution) = result.outcome.solution() else {
        let reason = printable(result.outcome.reason().unwrap_or_default());
        return line("status", format!("{}: {reason}", status.as_str()));
    };
    let meaning = match status {
        Status::Optimal => "proven".into(),
        _ if solution.gap().is_infinite() => "a deployment that covers more may exist".into(),
        _ => format!("no deployment is more than {} better", words::gap(solution.gap())),
    };
    line("status", format!("{}: {meaning}", status.as_str()))?;
    line("objective", words::score(solution.objective))?;
    line("bound", words::score_bound(solution.bound))?;
    line("covered", covered(&scorer.covered(&solution.deployment), scenario))?;
    line("time", words::duration(result.seconds))?;
    write_deployment(out, scenario, solution)
}

/// `98.0% of the demand nodes (patrol 97.1%, towing 98.0%)`
pub(super) fn covered(covered: &Covered, scenario: &Scenario) -> String {
    let overall = format!("{} of the demand nodes", words::share(covered.overall));
    if scenario.missions.len() == 1 {
        return overall;
    }
    let missions: Vec<_> = (scenario.missions.iter().zip(&covered.by_mission))
        .map(|(mission, &share)| format!("{} {}", printable(&mission.name), words::share(share)))
        .collect();
    format!("{overall} ({})", missions.join(", "))
}

fn write_deployment(
    out: &mut impl Write,
    scenario: &Scenario,
    solution: &Solution,
) -> io::Result<()> {
    let placements = solution.deployment.placements();
    let Some(first) = placements.first() else { return Ok(()) };
    let mut columns = vec![Column::text("vessel"), Column::number("count"), Column::text("site")];
    let position = scenario.sites[first.site.index()].position;
    columns
        .extend(position.into_iter().flat_map(coordinates).map(|(name, _)| Column::number(name)));
    let mut table = Table::new(columns, None);
    writeln!(out)?;
    for alike in placements.chunk_by(|a, b| a == b) {
        let site = &scenario.sites[alike[0].site.index()];
        let mut row = vec![
            printable(&scenario.types[alike[0].vessel.index()].name).into_owned(),
            alike.len().to_string(),
            format!("{}{}", printable(&site.id), if site.required > 0 { " (station)" } else { "" }),
        ];
        let numbers = site.position.into_iter().flat_map(coordinates);
        row.extend(numbers.map(|(_, value)| format!("{value:.4}")));
        table.push(out, row)?;
    }
    table.flush(out)
}
