//! Results as CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use fleetsweep_input::RESULT_COLUMNS;
use fleetsweep_shared::{Deployment, FleetResult, Scenario};

use super::{Yardstick, printable};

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

/// Of what stands under [`RESULT_COLUMNS`], that which the objective has.
fn applicable(
    yardstick: Yardstick<'_>,
    cells: [String; RESULT_COLUMNS.len()],
) -> impl Iterator<Item = String> {
    let is_response = yardstick.is_response();
    let kept = RESULT_COLUMNS.into_iter().zip(cells);
    kept.filter(move |(name, _)| is_response || !name.starts_with("response_")).map(|it| it.1)
}

/// A column for each type comes first, so that `sweep --fleets` can read the file.
pub(super) fn header(yardstick: Yardstick<'_>) -> Vec<String> {
    let types = yardstick.scenario().types.iter().map(|vessel| match vessel.name.as_str() {
        name if RESULT_COLUMNS.contains(&name) => format!("{name} (type)"),
        name => text_cell(name),
    });
    types.chain(applicable(yardstick, RESULT_COLUMNS.map(String::from))).collect()
}

pub(super) fn row(yardstick: Yardstick<'_>, result: &FleetResult) -> Vec<String> {
    let scenario = yardstick.scenario();
    let solution = result.outcome.solution();
    let covered = solution.and_then(|solution| yardstick.covered(&solution.deployment));
    let response = solution.and_then(|solution| yardstick.response(&solution.deployment));
    let cells = [
        result.fleet.vessels().to_string(),
        scenario.cost(&result.fleet).to_string(),
        result.outcome.status().as_str().into(),
        number_cell(solution.map(|solution| solution.objective)),
        number_cell(solution.map(|solution| solution.bound)),
        number_cell(solution.map(|solution| solution.gap())),
        number_cell(solution.and_then(|solution| yardstick.utility(solution.objective))),
        number_cell(covered.map(|covered| covered.overall)),
        result.seconds.to_string(),
        text_cell(result.outcome.reason().unwrap_or_default()),
        solution.map(|solution| deployment(&solution.deployment, scenario)).unwrap_or_default(),
        number_cell(response.map(|response| response.mean)),
        number_cell(response.map(|response| response.worst)),
        response.and_then(|_| scenario.response_unit()).unwrap_or_default().into(),
    ];
    result.fleet.counts().iter().map(u32::to_string).chain(applicable(yardstick, cells)).collect()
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
