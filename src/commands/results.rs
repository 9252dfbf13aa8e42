//! `fleetsweep results`

use fleetsweep_shared::{FrontierFilter, Scorer};

use super::source::Source;
use crate::args::FormatArgs;
use crate::error::Result;
use crate::output::{ResultsWriter, Yardstick};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The sweep [default: the latest]
    name: Option<String>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    super::block_on(async {
        let client = args.source.client()?;
        let name = client.sweep(args.name.as_deref()).await?.name;
        let scorer = Scorer::new(client.scenario(&name).await?);
        let mut top = FrontierFilter::default();
        top.min_utility = Some(1.0);
        let best = client.frontier(&name, top).await?.best_objective;
        let mut writer = ResultsWriter::start(args.format.format, Yardstick::new(&scorer, best))?;
        let mut results = client.results(&name);
        while let Some(page) = results.next_page().await? {
            page.iter().try_for_each(|result| writer.write(result))?;
        }
        writer.finish()
    })
}
