//! `fleetsweep frontier`

use fleetsweep_shared::Scorer;

use super::source::Source;
use crate::args::{FilterArgs, FormatArgs};
use crate::error::Result;
use crate::output::{self, FrontierView};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The sweep [default: the latest]
    name: Option<String>,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let filter = args.filter.filter();
    let (name, scenario, frontier) = super::block_on(async {
        let client = args.source.client()?;
        let name = client.sweep(args.name.as_deref()).await?.name;
        let scenario = client.scenario(&name).await?;
        let frontier = client.frontier(&name, filter).await?;
        Ok((name, scenario, frontier))
    })?;
    let view =
        FrontierView { name: &name, scorer: &Scorer::new(scenario), frontier: &frontier, filter };
    output::print_frontier(args.format.format, &view)
}
