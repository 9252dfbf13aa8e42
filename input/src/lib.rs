//! Reads Fleetsweep's scenario files and tables.
//!
//! Files are taken as people save them. What cannot be read with certainty is a [`Fault`] with its
//! file, line and column, and one [`InputError`] lists as many of them as were found.

mod build;
mod fault;
mod files;
mod fleets;
pub mod limits;
mod spec;
mod table;
mod words;

use std::path::Path;

use fleetsweep_shared::Scenario;

pub use fault::{Fault, InputError};
use files::Folder;
pub use fleets::read_fleets;

/// Reads a scenario file and the tables that it names.
pub fn load_scenario(path: &Path) -> Result<Scenario, InputError> {
    build::load(Folder::Disk(path.parent().unwrap_or(Path::new(""))), path)
}

/// Reads the scenario `name` from `files`, which pairs the name of each file with its contents.
pub fn load_scenario_from(name: &str, files: &[(&str, &[u8])]) -> Result<Scenario, InputError> {
    build::load(Folder::Memory(files), Path::new(name))
}
