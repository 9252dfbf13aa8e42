//! Everything that the user reads. Data goes to standard output; the rest to standard error.

mod file;
mod fleet_table;
mod frontier;
mod geojson;
mod inspection;
mod json;
mod progress;
mod results;
mod sheet;
mod solution;
mod status;
mod table;
mod terminal;
pub(crate) mod words;
mod yardstick;

pub(crate) use file::NewFile;
pub(crate) use frontier::{FrontierView, print_frontier};
pub(crate) use inspection::{print_inspection, print_inspection_json};
pub(crate) use json::write_json;
pub(crate) use progress::{SolveProgress, SweepProgress};
pub(crate) use results::ResultsWriter;
pub(crate) use solution::print_result;
pub(crate) use status::{print_status, status_json};
pub(crate) use terminal::{be_quiet, error, note, printable, stderr_line, stdout};
pub(crate) use yardstick::Yardstick;
