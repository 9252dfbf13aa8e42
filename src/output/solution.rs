//! One fleet's result in full, as `solve` and `cover` print it.

use std::io::{self, Write};

use console::style;
use fleetsweep_shared::{Deployment, FleetResult, Scenario, Sense, Solution, Status};

use super::json::{Record, coordinates, write_json};
use super::table::{Column, Table};
use super::yardstick::Measure;
use super::{Yardstick, printable, results, stdout, words};
use crate::args::Format;
use crate::error::Result;

pub(crate) fn print_result(
    format: Format,
    yardstick: Yardstick<'_>,
    result: &FleetResult,
) -> Result<()> {
    let mut out = stdout();
    match format {
        Format::Table => write_card(&mut out, yardstick, result)?,
        Format::Json => {
            write_json(&mut out, &Record::new(yardstick, result))?;
            writeln!(out)?;
        }
        Format::Csv | Format::Geojson => results::print_all(format, yardstick, [result])?,
    }
    Ok(out.flush()?)
}

fn write_card(
    out: &mut impl Write,
    yardstick: Yardstick<'_>,
    result: &FleetResult,
) -> io::Result<()> {
    let scenario = yardstick.scenario();
    let status = result.outcome.status();
    let mut line = |label: &str, text: String| writeln!(out, "{:<11}{text}", style(label).bold());
    line("fleet", words::mix(&result.fleet, scenario))?;
    line("cost", words::money(scenario.cost(&result.fleet), scenario))?;
    let Some(solution) = result.outcome.solution() else {
        let reason = printable(result.outcome.reason().unwrap_or_default());
        return line("status", format!("{}: {reason}", status.as_str()));
    };
    let gap = words::gap(solution.gap());
    let promise = match status {
        Status::Optimal => "proven".into(),
        _ if yardstick.measure == Measure::Cost => format!("no cover is more than {gap} cheaper"),
        _ if yardstick.sense() == Sense::Minimise => {
            format!("no deployment scores more than {gap} lower")
        }
        _ if solution.gap().is_infinite() => "a deployment that covers more may exist".into(),
        _ => format!("no deployment is more than {gap} better"),
    };
    line("status", format!("{}: {promise}", status.as_str()))?;
    let meaning = yardstick.meaning().map(|it| format!(" ({it})")).unwrap_or_default();
    line("objective", yardstick.score(solution.objective) + &meaning)?;
    line("bound", yardstick.bound(solution.bound))?;
    if let Some(response) = response(yardstick, &solution.deployment) {
        line("response", response)?;
    }
    if let Some(covered) = covered(yardstick, &solution.deployment) {
        line("covered", covered)?;
    }
    line("time", words::duration(result.seconds))?;
    write_deployment(out, scenario, solution)
}

/// `5.43 h on average, and 21.7 h at worst`
pub(super) fn response(yardstick: Yardstick<'_>, deployment: &Deployment) -> Option<String> {
    let response = yardstick.response(deployment)?;
    let [mean, worst] =
        [response.mean, response.worst].map(|time| words::time(time, yardstick.scenario()));
    Some(format!("{mean} on average, and {worst} at worst"))
}

/// `98.0% of the demand nodes (patrol 97.1%, towing 98.0%)`
pub(super) fn covered(yardstick: Yardstick<'_>, deployment: &Deployment) -> Option<String> {
    let shares = yardstick.covered(deployment)?;
    let fully = if yardstick.fade().is_some() { " in full" } else { "" };
    let overall = format!("{} of the demand nodes{fully}", words::share(shares.overall));
    if shares.by_mission.len() == 1 {
        return Some(overall);
    }
    let missions: Vec<_> = (shares.by_mission.into_iter())
        .filter_map(|(name, share)| Some(format!("{} {}", printable(name), words::share(share?))))
        .collect();
    Some(format!("{overall} ({})", missions.join(", ")))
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
