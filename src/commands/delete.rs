//! `fleetsweep delete`

use super::source::Source;
use crate::error::Result;
use crate::output::{self, words};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The sweep to remove, with its results
    name: String,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let sweep = super::block_on(async { Ok(args.source.client()?.delete(&args.name).await?) })?;
    let results = words::counted(sweep.done(), "result");
    output::note(format!("Deleted the sweep {}, with {results}.", sweep.name));
    Ok(())
}
