//! `fleetsweep cover`

use std::path::PathBuf;
use std::sync::Arc;

use fleetsweep_explorer::Report;
use fleetsweep_shared::Scorer;
use fleetsweep_solver::cheapest_cover;

use super::watch::Watch;
use crate::args::{EffortArgs, FormatArgs};
use crate::error::{Error, Result};
use crate::output::Yardstick;
use crate::{builtin, page};

#[derive(Debug, clap::Args)]
#[command(
    mut_arg("gap", |arg| arg.help(
        "Work until no cover is cheaper by more than this, as 0.005 or 0.5%; 0 asks for proof \
         [default: a fixed, quick amount of work]"
    )),
    mut_arg("time_limit", |arg| arg.help("Stop after this many seconds, with the best so far")),
)]
pub(crate) struct Args {
    #[arg(help = builtin::HELP)]
    scenario: PathBuf,
    #[command(flatten)]
    effort: EffortArgs,
    /// Threads to solve with; any number gives the same answer [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    format: FormatArgs,
    /// Also write the fleet's map and card as a web page
    #[arg(short, long, value_name = "FILE.html")]
    output: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let scenario = Arc::new(builtin::load(&args.scenario)?);
    let page = args.output.as_deref().map(page::create).transpose()?;
    let scorer = Scorer::new(Arc::clone(&scenario));
    let watch = Watch::start(Yardstick::of_cover(&scorer))?;
    let settings = args.effort.settings();
    let result = watch.run(args.threads, |control| cheapest_cover(&scenario, &settings, control));
    let result = result.map_err(Error::input)?;
    if let Some(page) = page {
        let report = Report::of_cover(Arc::clone(&scenario), &result);
        page.fill(|out| report.write(out))?;
    }
    watch.conclude(args.format.format, result)
}
