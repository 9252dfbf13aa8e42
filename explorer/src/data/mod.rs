//! The JSON that the page reads, from a route or from inside a report. `docs/explorer.md` lists
//! its keys, and `web/src/data/wire.ts` is its other end.

mod coast;
mod deployment;
mod distances;
mod results;
mod scenario;

pub(crate) use deployment::{FleetData, site_numbers};
pub(crate) use distances::{DistanceRow, Selection, needs_every_digit};
pub(crate) use results::ResultColumns;
pub(crate) use scenario::ScenarioData;
