//! A list of fleets: a table with a column for each vessel type.

use std::path::Path;

use fleetsweep_shared::{Fleet, Scenario};

use crate::fault::{Faults, InputError};
use crate::files::Folder;
use crate::table::Table;

/// Reads a table with a column for each vessel type. Other columns are passed over.
///
/// The fleets come in the file's order, repeats included.
pub fn read_fleets(path: &Path, scenario: &Scenario) -> Result<Vec<Fleet>, InputError> {
    let source = Folder::Disk(Path::new("")).open_given(path)?;
    let faults = Faults::default();
    let fleets = Table::open(&source, &[], &faults).and_then(|mut table| {
        let columns: Vec<_> =
            scenario.types.iter().map(|vessel| table.require(&vessel.name)).collect();
        let columns: Vec<usize> = columns.into_iter().collect::<Option<_>>()?;
        let mut fleets = Vec::new();
        while table.advance() {
            let counts = columns.iter().map(|&column| table.count(column).unwrap_or(0));
            let fleet = Fleet::new(counts.collect::<Vec<_>>());
            faults.keep(fleet.check(scenario).map_err(|why| table.here().fault(why.to_string())));
            fleets.push(fleet);
        }
        Some(fleets)
    });
    faults.finish(fleets)
}
