//! `fleetsweep export`

use std::path::PathBuf;

use super::source::Source;
use crate::error::Result;
use crate::output;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The sweep [default: the latest]
    name: Option<String>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    super::block_on(async {
        let client = args.source.client()?;
        let name = client.sweep(args.name.as_deref()).await?.name;
        client.export(&name, &args.output).await?;
        output::note(format!("Wrote the sweep {name} to {}.", args.output.display()));
        Ok(())
    })
}
