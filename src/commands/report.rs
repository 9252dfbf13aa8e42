//! `fleetsweep report`

use std::path::PathBuf;

use fleetsweep_explorer::Report;
use fleetsweep_shared::Overview;

use super::source::Source;
use crate::error::Result;
use crate::{output, page};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The sweep [default: the latest]
    name: Option<String>,
    /// The page to write
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let report = super::block_on(read(args))?;
    page::create(&args.output)?.fill(|out| report.write(out))
}

async fn read(args: &Args) -> Result<Report> {
    let client = args.source.client()?;
    let sweep = client.sweep(args.name.as_deref()).await?;
    // A report gets sent on, so it says nothing of other sweeps or of the workers' machines.
    let mut overview = Overview::default();
    overview.sweeps.push(sweep.clone());
    let scenario = client.scenario(&sweep.name).await?;
    let mut report = Report::of_sweep(scenario, &sweep, output::status_json(&overview));
    let mut results = client.results(&sweep.name);
    while let Some(page) = results.next_page().await? {
        page.iter().for_each(|result| report.add(result));
    }
    Ok(report)
}
