//! `fleetsweep status`

use super::source::Source;
use crate::args::FormatArgs;
use crate::error::Result;
use crate::output;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Show only this sweep [default: all]
    name: Option<String>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let overview = super::block_on(async {
        let client = args.source.client()?;
        let mut overview = client.overview().await?;
        if args.name.is_some() {
            overview.sweeps = vec![client.sweep(args.name.as_deref()).await?];
        }
        Ok(overview)
    })?;
    output::print_status(args.format.format, &overview)
}
