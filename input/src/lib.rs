//! Reads Fleetsweep's scenario files and tables.
//!
//! Files are taken as people save them. What cannot be read with certainty is a [`Fault`] with its
//! file, line and column, and one [`InputError`] lists as many of them as were found.
//!
//! ```
//! let toml = "[demand]\nfile = 'nodes.csv'\n[[vessel]]\nname = 'cutter'\nrange = 40";
//! let nodes = "Latitude;Longitude;Weight\n68°48'N;1°W;2,5";
//! let files = [("sea.toml", toml.as_bytes()), ("nodes.csv", nodes.as_bytes())];
//! let scenario = fleetsweep_input::load_scenario_from("sea.toml", &files)?;
//! assert_eq!(scenario.nodes[0].weight, 2.5);
//! # Ok::<(), fleetsweep_input::InputError>(())
//! ```

mod build;
mod fault;
mod files;
mod fleets;
mod geo;
mod geojson;
mod inspection;
pub mod limits;
mod paths;
mod spec;
mod starter;
mod table;
mod text;
mod words;

use std::path::Path;

use fleetsweep_shared::Scenario;

use fault::Findings;
pub use fault::{Fault, InputError};
use files::Folder;
pub use fleets::{RESULT_COLUMNS, read_fleets};
pub use geo::land_outline;
pub use inspection::Inspection;
pub use starter::{SCHEMA, SCHEMA_FILE, starter_scenario};

/// Reads a scenario file and the files that it names. Warnings are logged through `tracing`.
pub fn load_scenario(path: &Path) -> Result<Scenario, InputError> {
    load(Folder::beside(path), path)
}

/// Reads the scenario `name` from `files`, which pairs the name of each file with its contents.
pub fn load_scenario_from(name: &str, files: &[(&str, &[u8])]) -> Result<Scenario, InputError> {
    load(Folder::Memory(files), Path::new(name))
}

/// Reads a scenario as [`load_scenario`] does, and gives an account of it.
pub fn inspect_scenario(path: &Path) -> Result<Inspection, InputError> {
    inspect(Folder::beside(path), path)
}

/// Reads a scenario as [`load_scenario_from`] does, and gives an account of it.
pub fn inspect_scenario_from(
    name: &str,
    files: &[(&str, &[u8])],
) -> Result<Inspection, InputError> {
    inspect(Folder::Memory(files), Path::new(name))
}

fn load(folder: Folder, path: &Path) -> Result<Scenario, InputError> {
    let findings = Findings::default();
    build::load(folder, path, &findings).inspect(|_| findings.log_warnings())
}

fn inspect(folder: Folder, path: &Path) -> Result<Inspection, InputError> {
    let findings = Findings::default();
    build::load(folder, path, &findings).map(|scenario| Inspection::new(scenario, &findings))
}
