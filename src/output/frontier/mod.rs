//! A sweep's frontier in any format. On a terminal it fits the screen.

mod advice;
mod plot;

use std::io::{self, Write};

use console::style;
use fleetsweep_shared::{
    Cost, FleetResult, Frontier, FrontierFilter, Objective, ParetoAxis, Scorer,
};
use serde::Serialize;

use super::fleet_table::{Figures, FleetTable};
use super::json::{Items, Record, write_json};
use super::terminal::{Screen, wrapped};
use super::{Yardstick, note, printable, results, stdout, words};
use crate::args::Format;
use crate::error::Result;

/// A frontier, with the question that it answers.
pub(crate) struct FrontierView<'a> {
    /// The sweep's name.
    pub(crate) name: &'a str,
    pub(crate) scorer: &'a Scorer,
    pub(crate) frontier: &'a Frontier,
    /// The filter that the frontier was asked for with.
    pub(crate) filter: FrontierFilter,
}

impl<'a> FrontierView<'a> {
    fn yardstick(&self) -> Yardstick<'a> {
        Yardstick::new(self.scorer, self.frontier.best_objective)
    }

    fn utility(&self, point: &FleetResult) -> f64 {
        self.frontier.utility(objective(point))
    }

    fn gap(&self) -> Option<f64> {
        self.frontier.certified_gap.filter(|gap| gap.is_finite())
    }

    fn position(&self, point: &FleetResult) -> f64 {
        match self.filter.by {
            ParetoAxis::Cost => self.scorer.scenario().cost(&point.fleet).to_f64(),
            ParetoAxis::Vessels => point.fleet.vessels() as f64,
        }
    }
}

fn objective(point: &FleetResult) -> f64 {
    point.outcome.solution().map_or(0.0, |solution| solution.objective)
}

pub(crate) fn print_frontier(format: Format, view: &FrontierView<'_>) -> Result<()> {
    let mut out = stdout();
    match format {
        Format::Table => write_page(&mut out, view, Screen::of_stdout())?,
        Format::Json => write_object(&mut out, view)?,
        Format::Csv | Format::Geojson => {
            results::print_all(format, view.yardstick(), &view.frontier.points)?;
            note(advice::certificate(view));
        }
    }
    Ok(out.flush()?)
}

fn write_object(out: &mut impl Write, view: &FrontierView<'_>) -> io::Result<()> {
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Count {
        Exact(u128),
        Roughly(f64),
    }
    #[derive(Serialize)]
    struct Rest<'a> {
        name: &'a str,
        objective_kind: &'static str,
        solved: u64,
        space: Count,
        space_max_cost: Option<f64>,
        space_max_vessels: Option<u32>,
        certified_gap: Option<f64>,
    }

    out.write_all(br#"{"points":"#)?;
    let mut items = Items::default();
    for point in &view.frontier.points {
        items.push(out, &Record::new(view.yardstick(), point))?;
    }
    items.close(out)?;
    let scenario = view.scorer.scenario();
    let choices = scenario.types.iter().map(|vessel| f64::from(vessel.max - vessel.min) + 1.0);
    let rest = Rest {
        name: view.name,
        objective_kind: view.yardstick().kind(),
        solved: view.frontier.solved,
        space: view.frontier.space.map_or(Count::Roughly(choices.product()), Count::Exact),
        space_max_cost: view.frontier.limits.max_cost.map(Cost::to_f64),
        space_max_vessels: view.frontier.limits.max_vessels,
        certified_gap: view.gap(),
    };
    let mut keys = Vec::new();
    write_json(&mut keys, &rest)?;
    keys[0] = b',';
    out.write_all(&keys)?;
    writeln!(out)
}

/// Lines that the shell's prompt and the command's closing hints need.
const SPARE_ROWS: usize = 4;
const FEWEST_TABLE_ROWS: usize = 5;

fn write_page(
    out: &mut impl Write,
    view: &FrontierView<'_>,
    screen: Option<Screen>,
) -> io::Result<()> {
    let scenario = view.scorer.scenario();
    let all: Vec<_> = view.frontier.points.iter().collect();
    let paragraphs = advice::paragraphs(view);
    let closing: Vec<_> = paragraphs.iter().flat_map(|text| wrapped(text, screen)).collect();
    let mut table = FleetTable::new(view.yardstick(), Figures::Worth, screen);
    let mut rows = all.clone();
    let mut footnotes = table.legend();

    if let Some(screen) = screen.filter(|_| !all.is_empty()) {
        let legend_rows: usize = footnotes.iter().map(|it| wrapped(it, Some(screen)).len()).sum();
        let mut room = screen.rows.saturating_sub(SPARE_ROWS + closing.len() + legend_rows + 4);
        writeln!(out, "{}", style(printable(&scenario.name)).bold())?;
        let height = (room / 2).min(14);
        if all.len() > 1 && height >= plot::FEWEST_ROWS && screen.columns >= plot::FEWEST_COLUMNS {
            let (steps, axis) = curve(view);
            let unit = match view.filter.by {
                ParetoAxis::Cost => printable(scenario.cost_unit.as_deref().unwrap_or("cost")),
                ParetoAxis::Vessels => "vessels".into(),
            };
            for line in plot::steps(&steps, &axis, &unit, screen.columns.min(100), height) {
                writeln!(out, "{line}")?;
            }
            room -= height;
        }
        rows = spread(view, &all, room.max(FEWEST_TABLE_ROWS));
        if rows.len() < all.len() {
            let (some, all) = (rows.len(), words::grouped(all.len()));
            footnotes
                .push(format!("These are {some} of {all} fleets; --format csv lists them all."));
        }
    }
    if !rows.is_empty() {
        rows.iter().try_for_each(|point| table.push(out, point))?;
        table.flush(out)?;
        for line in footnotes.iter().flat_map(|text| wrapped(text, screen)) {
            writeln!(out, "{}", style(line).dim())?;
        }
        writeln!(out)?;
    }
    closing.iter().try_for_each(|line| writeln!(out, "{line}"))
}

/// The frontier as rising utility, or as the falling time that median and center stand for.
fn curve(view: &FrontierView<'_>) -> (Vec<(f64, f64)>, plot::Axis) {
    let (scenario, points) = (view.scorer.scenario(), &view.frontier.points);
    let along = |height: &dyn Fn(&FleetResult) -> f64| -> Vec<_> {
        points.iter().map(|point| (view.position(point), height(point))).collect()
    };
    if !scenario.objective.is_response() {
        let steps = along(&|point| 100.0 * view.utility(point));
        let (bottom, top) = (steps[0].1.floor(), steps[steps.len() - 1].1.ceil());
        let labels = [format!("utility {top:>3}%"), format!("{bottom}%")];
        return (steps, plot::Axis { top, bottom, labels });
    }
    let (name, weight) = match scenario.objective {
        Objective::Median => {
            let of = |mission| scenario.node_ids().map(move |node| scenario.weight(node, mission));
            ("mean", scenario.mission_ids().flat_map(of).sum())
        }
        _ => ("worst", 1.0),
    };
    let steps = along(&|point| objective(point) / weight);
    let (top, bottom) = (steps[0].1, steps[steps.len() - 1].1);
    let labels = [format!("{name} {}", words::time(top, scenario)), words::time(bottom, scenario)];
    (steps, plot::Axis { top, bottom, labels })
}

/// At most `most` points, evenly spaced along the curve, with both of its ends.
fn spread<'a>(
    view: &FrontierView<'_>,
    all: &[&'a FleetResult],
    most: usize,
) -> Vec<&'a FleetResult> {
    if all.len() <= most {
        return all.to_vec();
    }
    let (first, last) = (all[0], all[all.len() - 1]);
    let along = |point: &FleetResult| {
        let share =
            |of: &dyn Fn(&FleetResult) -> f64| (of(point) - of(first)) / (of(last) - of(first));
        (share(&|it| view.position(it)) + share(&objective)) / 2.0
    };
    let mut next = 0;
    let picks = (0..most).map(|pick| {
        let even = all.partition_point(|point| along(point) < pick as f64 / (most - 1) as f64);
        let at = even.clamp(next, all.len() - (most - pick));
        next = at + 1;
        all[at]
    });
    picks.collect()
}

#[cfg(test)]
mod tests;
