//! `fleetsweep check`

use std::path::PathBuf;
use std::sync::Arc;

use crate::error::Result;
use crate::{builtin, output, page};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[arg(help = builtin::HELP)]
    scenario: PathBuf,
    /// Also draw its map as a web page
    #[arg(short, long, value_name = "FILE.html")]
    output: Option<PathBuf>,
    /// How to print the account
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    /// For people
    Table,
    /// For programs
    Json,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let inspection = builtin::inspect(&args.scenario)?;
    let printed = match args.format {
        Format::Table => output::print_inspection(&inspection),
        Format::Json => output::print_inspection_json(&inspection),
    };
    // The map is wanted even if `| head` has closed the output.
    if let Some(path) = &args.output {
        page::write_scenario(path, Arc::new(inspection.scenario), inspection.unreachable)?;
    }
    Ok(printed?)
}
