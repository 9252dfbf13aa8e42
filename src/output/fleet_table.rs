//! Results as a table, one fleet on a line.

use std::io::{self, Write};

use console::measure_text_width;
use fleetsweep_shared::{FleetResult, Objective, Solution};

use super::table::{Column, Table};
use super::terminal::Screen;
use super::yardstick::Measure;
use super::{Yardstick, printable, words};

/// Which figures stand beside each fleet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Figures {
    /// What the fleet is worth.
    Worth,
    /// How its solve went.
    Quality,
}

/// About how wide a figure is, with its gutter.
const FIGURE_WIDTH: usize = 9;

pub(super) struct FleetTable<'a> {
    table: Table,
    figures: Figures,
    yardstick: Yardstick<'a>,
    /// Whether the counts share one column, as `--fleet` takes them.
    compact: bool,
    /// How many columns only a solved fleet fills.
    solved_columns: usize,
    cost_decimals: usize,
    /// The first row with a response time decides them.
    time_decimals: Option<usize>,
}

impl<'a> FleetTable<'a> {
    pub(super) fn new(yardstick: Yardstick<'a>, figures: Figures, screen: Option<Screen>) -> Self {
        let scenario = yardstick.scenario();
        let mut solved = vec!["objective"];
        solved.extend(yardstick.is_response().then_some("mean"));
        solved.extend(shows_worst(yardstick).then_some("worst"));
        solved.extend(match figures {
            Figures::Worth if yardstick.is_response() => &["utility", "gap"][..],
            Figures::Worth => &["utility", "covered", "gap"],
            Figures::Quality => &["bound", "gap"],
        });
        let solved_columns = solved.len();
        let mut columns: Vec<_> =
            ["cost", "vessels"].into_iter().chain(solved).map(Column::number).collect();
        if figures == Figures::Quality {
            columns.push(Column::text("status"));
        }
        let names: Vec<_> = scenario.types.iter().map(|vessel| printable(&vessel.name)).collect();
        let counts_width: usize = names.iter().map(|name| measure_text_width(name) + 2).sum();
        let width = counts_width + FIGURE_WIDTH * columns.len() + 2;
        let compact = screen.is_some_and(|screen| width > screen.columns);
        if compact {
            columns.push(Column::text("fleet"));
        } else {
            columns.extend(names.into_iter().map(Column::number));
        }
        if figures == Figures::Quality {
            columns.push(Column::text("reason"));
        }
        let decimals = |cost: String| cost.split_once('.').map_or(0, |(_, rest)| rest.len());
        let costs = scenario.types.iter().map(|vessel| decimals(vessel.cost.to_string()));
        Self {
            // A reason that is cut off is of no use, so those lines may run on.
            table: Table::new(columns, screen.filter(|_| figures == Figures::Worth)),
            figures,
            yardstick,
            compact,
            solved_columns,
            cost_decimals: costs.max().unwrap_or(0),
            time_decimals: None,
        }
    }

    /// Says what the objective is, and what the compact column counts.
    pub(super) fn legend(&self) -> Vec<String> {
        let types = self.yardstick.scenario().types.iter();
        let names: Vec<_> = types.map(|vessel| printable(&vessel.name)).collect();
        let objective = self.yardstick.meaning().map(|it| format!("The objective is {it}."));
        let counts = self.compact.then(|| format!("Fleets count {}.", names.join(", ")));
        objective.into_iter().chain(counts).collect()
    }

    pub(super) fn push(&mut self, out: &mut impl Write, result: &FleetResult) -> io::Result<()> {
        let cost = self.yardstick.scenario().cost(&result.fleet).to_f64();
        let mut row =
            vec![format!("{cost:.*}", self.cost_decimals), result.fleet.vessels().to_string()];
        row.extend(match result.outcome.solution() {
            Some(solution) => self.solved_cells(solution),
            None => vec!["-".into(); self.solved_columns],
        });
        if self.figures == Figures::Quality {
            row.push(result.outcome.status().as_str().into());
        }
        if self.compact {
            row.push(result.fleet.to_string());
        } else {
            row.extend(result.fleet.counts().iter().map(u32::to_string));
        }
        row.extend(result.outcome.reason().map(|reason| printable(reason).into_owned()));
        self.table.push(out, row)
    }

    fn solved_cells(&mut self, solution: &Solution) -> Vec<String> {
        let (yardstick, objective) = (self.yardstick, solution.objective);
        let decimals =
            words::decimals_for(yardstick.best.filter(|&best| best > 0.0).unwrap_or(objective));
        let mut cells = vec![yardstick.with_unit(format!("{objective:.decimals$}"))];
        if let Some(response) = yardstick.response(&solution.deployment) {
            let decimals = *self.time_decimals.get_or_insert(words::time_decimals(response.mean));
            let cell = |time| words::time_cell(time, decimals, yardstick.scenario());
            cells.push(cell(response.mean));
            cells.extend(shows_worst(yardstick).then(|| cell(response.worst)));
        }
        if self.figures == Figures::Quality {
            let bound = words::bound(solution.bound, decimals, yardstick.sense());
            cells.push(yardstick.with_unit(bound));
        } else {
            cells.push(words::share(yardstick.utility(objective).unwrap_or(1.0)));
            if !yardstick.is_response() {
                cells.push(words::share(yardstick.scorer.covered(&solution.deployment).overall));
            }
        }
        cells.push(words::gap(solution.gap()));
        cells
    }

    pub(super) fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.table.flush(out)
    }
}

/// A center is the worst time itself.
fn shows_worst(yardstick: Yardstick<'_>) -> bool {
    yardstick.measure == Measure::Objective(Objective::Median)
}
