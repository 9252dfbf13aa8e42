//! `fleetsweep check`

use std::path::PathBuf;

use crate::error::Result;
use crate::{builtin, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A scenario file, or a built-in example: norway or norway-range
    scenario: PathBuf,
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
    match args.format {
        Format::Table => output::print_inspection(&inspection)?,
        Format::Json => output::print_inspection_json(&inspection)?,
    }
    Ok(())
}
