//! Results as CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use fleetsweep_shared::{Deployment, FleetResult, Scenario, Scorer};

use super::printable;

const COLUMNS: [&str; 11] = [
    "vessels",
    "cost",
    "status",
    "objective",
    "bound",
    "gap",
    "utility",
    "covered",
    "seconds",
    "reason",
    "deployment",
];

/// Users' text as a cell. The apostrophe keeps a spreadsheet from running it as a formula.
pub(super) fn text_cell(text: &str) -> String {
    let text = printable(text);
    let formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if formula { format!("'{text}") } else { text.into_owned() }
}

/// A number as a cell, empty where there is none.
pub(super) fn number_cell(number: Option<f64>) -> String {
    number.filter(|number| number.is_finite()).map(|number| number.to_string()).unwrap_or_default()
}

pub(super) fn write_row<T: AsRef<[u8]>>(
    out: &mut impl Write,
    cells: impl IntoIterator<Item = T>,
) -> io::Result<()> {
    // The csv crate wraps the errors of its writer, which would hide a closed pipe.
    let mut row = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    row.write_record(cells)?;
    row.flush()?;
    out.write_all(row.get_ref())
}

/// A column for each type comes first, so that `sweep --fleets` can read the file.
pub(super) fn header(scenario: &Scenario) -> Vec<String> {
    let types = scenario.types.iter().map(|vessel| match vessel.name.as_str() {
        name if COLUMNS.contains(&name) => format!("{name} (type)"),
        name => text_cell(name),
    });
    types.chain(COLUMNS.map(String::from)).collect()
}

pub(super) fn row(scorer: &Scorer, result: &FleetResult, best: Option<f64>) -> Vec<String> {
    let scenario = scorer.scenario();
    let solution = result.outcome.solution();
    let cells: [String; COLUMNS.len()] = [
        result.fleet.vessels().to_string(),
        scenario.cost(&result.fleet).to_string(),
        result.outcome.status().as_str().into(),
        number_cell(solution.map(|solution| solution.objective)),
        number_cell(solution.map(|solution| solution.bound)),
        number_cell(solution.map(|solution| solution.gap())),
        number_cell(solution.zip(best).map(|(it, best)| super::utility(it.objective, best))),
        number_cell(solution.map(|solution| scorer.covered(&solution.deployment).overall)),
        result.seconds.to_string(),
        text_cell(result.outcome.reason().unwrap_or_default()),
        solution.map(|solution| deployment(&solution.deployment, scenario)).unwrap_or_default(),
    ];
    result.fleet.counts().iter().map(u32::to_string).chain(cells).collect()
}

fn deployment(deployment: &Deployment, scenario: &Scenario) -> String {
    let groups = deployment.placements().chunk_by(|a, b| a == b).map(|alike| {
        let vessel = &scenario.types[alike[0].vessel.index()].name;
        format!("{} {vessel} at {}", alike.len(), scenario.sites[alike[0].site.index()].id)
    });
    text_cell(&groups.collect::<Vec<_>>().join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_stay_text() {
        let cells = ["=1+1", " @SUM(A1)", "-2", "\t=1", "a=b"].map(text_cell);
        assert_eq!(cells, ["'=1+1", "' @SUM(A1)", "'-2", r"\t=1", "a=b"]);
    }
}
