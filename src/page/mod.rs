//! What the commands need to write and serve the explorer's page.

mod live;
mod tls;

use std::path::Path;
use std::sync::Arc;

use fleetsweep_explorer::Report;
use fleetsweep_shared::{NodeId, Scenario};

use crate::error::{Error, Result};
use crate::output::NewFile;

pub(crate) use live::LiveSource;
pub(crate) use tls::TlsListener;

/// Opens the file that `-o` names. Insisting on its ending keeps a slip from overwriting an input.
pub(crate) fn create(path: &Path) -> Result<NewFile> {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    if ending != "html" && ending != "htm" {
        let path = path.display();
        return Err(Error::input(format!("-o writes a web page, so {path} should end in .html")));
    }
    NewFile::create(path)
}

/// Writes the map of a scenario.
pub(crate) fn write_scenario(
    path: &Path,
    scenario: Arc<Scenario>,
    unreachable: Vec<Vec<NodeId>>,
) -> Result<()> {
    create(path)?.fill(|out| Report::of_scenario(scenario, unreachable).write(out))
}
