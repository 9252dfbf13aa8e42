//! Resolves a SCENARIO argument: a file, or an example that is built into the binary.

use std::path::Path;

use fleetsweep_input::{
    InputError, Inspection, inspect_scenario, inspect_scenario_from, load_scenario,
    load_scenario_from,
};
use fleetsweep_shared::Scenario;

use crate::error::{Error, Result};

/// What `--help` says of a SCENARIO.
pub(crate) const HELP: &str = "A scenario file, or a built-in example: norway, norway-range, \
                               norway-median, norway-center or norway-arctic";

/// The examples, whose names have no ending, and the tables that they read.
const FILES: &[(&str, &[u8])] = &[
    ("norway", include_bytes!("../examples/norway/response.toml")),
    ("norway-range", include_bytes!("../examples/norway/range.toml")),
    ("norway-median", include_bytes!("../examples/norway/median.toml")),
    ("norway-center", include_bytes!("../examples/norway/center.toml")),
    ("norway-arctic", include_bytes!("../examples/norway/arctic.toml")),
    ("nodes.csv", include_bytes!("../examples/norway/nodes.csv")),
];

/// The example that `argument` names. A file of that name comes first; a folder does not.
fn example(argument: &Path) -> Option<&str> {
    let name = argument.to_str()?;
    let is_example = !name.contains('.') && FILES.iter().any(|&(known, _)| known == name);
    (is_example && !argument.is_file()).then_some(name)
}

/// Loads the scenario that `argument` names.
pub(crate) fn load(argument: impl AsRef<Path>) -> Result<Scenario> {
    Ok(match example(argument.as_ref()) {
        Some(name) => load_scenario_from(name, FILES)?,
        None => load_scenario(argument.as_ref())?,
    })
}

/// Loads it with an account of what was read.
pub(crate) fn inspect(argument: &Path) -> Result<Inspection> {
    Ok(match example(argument) {
        Some(name) => inspect_scenario_from(name, FILES)?,
        None => inspect_scenario(argument)?,
    })
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::input(error)
    }
}
