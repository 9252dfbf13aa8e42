//! Results as a table, one fleet on a line.

use std::io::{self, Write};

use console::measure_text_width;
use fleetsweep_shared::{FleetResult, Scenario, Scorer};

use super::table::{Column, Table};
use super::terminal::Screen;
use super::{printable, words};

/// Which figures stand beside each fleet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Figures {
    /// What the fleet is worth.
    Worth,
    /// How its solve went.
    Quality,
}

/// About how wide the figures are together.
const FIGURES_WIDTH: usize = 56;

pub(super) struct FleetTable {
    table: Table,
    figures: Figures,
    /// Whether the counts share one column, as `--fleet` takes them.
    compact: bool,
    cost_decimals: usize,
    best: Option<f64>,
}

impl FleetTable {
    pub(super) fn new(
        scenario: &Scenario,
        figures: Figures,
        best: Option<f64>,
        screen: Option<Screen>,
    ) -> Self {
        let names: Vec<_> = scenario.types.iter().map(|vessel| printable(&vessel.name)).collect();
        let width: usize = names.iter().map(|name| measure_text_width(name) + 2).sum();
        let compact = screen.is_some_and(|screen| width + FIGURES_WIDTH > screen.columns);
        let mut columns: Vec<_> = ["cost", "vessels", "objective"].map(Column::number).into();
        columns.extend(match figures {
            Figures::Worth => ["utility", "covered", "gap"].map(Column::number),
            Figures::Quality => {
                [Column::number("bound"), Column::number("gap"), Column::text("status")]
            }
        });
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
            compact,
            cost_decimals: costs.max().unwrap_or(0),
            best,
        }
    }

    /// Says what the compact column counts.
    pub(super) fn legend(&self, scenario: &Scenario) -> Option<String> {
        let names: Vec<_> = scenario.types.iter().map(|vessel| printable(&vessel.name)).collect();
        self.compact.then(|| format!("Fleets count {}.", names.join(", ")))
    }

    pub(super) fn push(
        &mut self,
        out: &mut impl Write,
        scorer: &Scorer,
        result: &FleetResult,
    ) -> io::Result<()> {
        let cost = scorer.scenario().cost(&result.fleet).to_f64();
        let mut row =
            vec![format!("{cost:.*}", self.cost_decimals), result.fleet.vessels().to_string()];
        if let Some(solution) = result.outcome.solution() {
            let best = self.best.unwrap_or(solution.objective);
            let decimals = words::decimals_for(best);
            row.push(format!("{:.decimals$}", solution.objective));
            match self.figures {
                Figures::Worth => row.extend([
                    words::share(super::utility(solution.objective, best)),
                    words::share(scorer.covered(&solution.deployment).overall),
                ]),
                Figures::Quality => row.push(words::bound(solution.bound, decimals)),
            }
            row.push(words::gap(solution.gap()));
        } else {
            row.extend(["-"; 3].map(String::from));
        }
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

    pub(super) fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.table.flush(out)
    }
}
