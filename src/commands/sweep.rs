//! `fleetsweep sweep`

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use fleetsweep_coordinator::{Client, Coordinator, ErrorKind, Submission};
use fleetsweep_shared::{
    Cost, Design, DesignSpace, Frontier, FrontierFilter, Scorer, SweepState, SweepStatus,
};

use super::coordinator::ServingArgs;
use super::local_workers::{Access, LocalWorkers};
use super::signals::stop_requested;
use super::source::{Source, quoted};
use super::worker::cores;
use crate::args::{self, FormatArgs, SolverArgs};
use crate::builtin;
use crate::error::{Error, Result};
use crate::output::words::{self, counted};
use crate::output::{self, FrontierView, SweepProgress};

const DEFAULT_SAMPLES: u64 = 144;
const REFRESH: Duration = Duration::from_millis(200);
const RECONNECT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum DesignName {
    /// Those needed to certify the frontier of the whole design space; for center, a search
    Frontier,
    /// A Latin hypercube of --samples fleets
    Lhs,
    /// Every fleet from min to max of each type
    All,
}

#[derive(Debug, clap::Args)]
#[command(mut_arg("connect", |arg| arg.conflicts_with_all(["listen", "metrics", "worker_timeout"])))]
pub(crate) struct Args {
    #[arg(help = builtin::HELP)]
    scenario: PathBuf,
    /// Which fleets to solve [default: frontier]
    #[arg(long, value_enum)]
    design: Option<DesignName>,
    /// Solve the fleets of this table, which has a column for each vessel type
    #[arg(long, value_name = "FILE", conflicts_with_all = ["design", "samples", "tolerance"])]
    fleets: Option<PathBuf>,
    /// How many fleets --design lhs draws [default: 144]
    #[arg(long, value_name = "N")]
    samples: Option<u64>,
    /// The certified gap at which --design frontier stops, as 0.005 or 0.5% [default: 1%, or 3%
    /// for the median]
    #[arg(long, value_name = "E", value_parser = args::share, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Leave out fleets that cost more than this
    #[arg(long, value_name = "COST", value_parser = args::cost, allow_negative_numbers = true)]
    max_cost: Option<Cost>,
    /// Leave out fleets of more vessels than this
    #[arg(long, value_name = "N")]
    max_vessels: Option<u32>,
    /// Stop the whole sweep after this many seconds, with what it has proven
    #[arg(long, value_name = "S", value_parser = args::seconds, allow_negative_numbers = true)]
    max_seconds: Option<Duration>,
    /// Solve failed fleets again
    #[arg(long)]
    retry_failed: bool,
    /// The sweep's name [default: after the scenario]
    #[arg(long)]
    name: Option<String>,
    /// How many worker processes to start [default: one for each core; none with --connect]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=4096))]
    workers: Option<u16>,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    serving: ServingArgs,
}

impl Args {
    fn design(&self) -> Result<Design> {
        Ok(match (self.design, self.samples) {
            _ if self.fleets.is_some() => Design::Fleets,
            (None | Some(DesignName::Lhs), Some(samples)) => Design::Lhs { samples },
            (Some(_), Some(_)) => return Err(Error::input("--samples goes with --design lhs")),
            (Some(DesignName::Lhs), None) => Design::Lhs { samples: DEFAULT_SAMPLES },
            (Some(DesignName::All), None) => Design::All,
            (None | Some(DesignName::Frontier), None) => Design::Frontier,
        })
    }

    fn submission(&self) -> Result<Submission> {
        let mut submission = Submission::new(Arc::new(builtin::load(&self.scenario)?));
        submission.name.clone_from(&self.name);
        submission.name_hint =
            self.scenario.file_stem().unwrap_or_default().to_string_lossy().into();
        submission.design = self.design()?;
        if let Some(table) = &self.fleets {
            submission.fleets = fleetsweep_input::read_fleets(table, &submission.scenario)?;
        }
        submission.settings = self.solver.settings();
        submission.limits = DesignSpace { max_cost: self.max_cost, max_vessels: self.max_vessels };
        (submission.tolerance, submission.max_time) = (self.tolerance, self.max_seconds);
        submission.retry_failed = self.retry_failed;
        submission.check()?;
        Ok(submission)
    }

    /// The coordinator, unless it is a remote one, with a client for it and the local workers.
    async fn assemble(&self) -> Result<(Option<Coordinator>, Client, LocalWorkers)> {
        let Source { local, connect, credentials } = &self.source;
        let count = self.workers.map(usize::from);
        if let Some(url) = connect {
            let (client, access) =
                (self.source.client()?, Access::Credentials(credentials.folder.clone()));
            return Ok((None, client, LocalWorkers::start(count.unwrap_or(0), url, &access)?));
        }
        if count == Some(0) && self.serving.listen.is_none() {
            return Err(Error::input("--workers 0 needs --listen ADDR, where workers can join"));
        }
        let coordinator = self.serving.start(&local.store, credentials, false).await?;
        let (url, token) = coordinator.local_worker_access();
        let count = count.unwrap_or(cores().get());
        let workers = LocalWorkers::start(count, url, &Access::Token(token.into()))?;
        let client = coordinator.client()?;
        Ok((Some(coordinator), client, workers))
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let submission = args.submission()?;
    let scenario = submission.scenario.clone();
    if args.tolerance.is_some() && !scenario.objective.has_cuts() {
        let why = words::why_uncertified(scenario.objective);
        tracing::warn!("--tolerance has no effect: {why}");
    }
    let (status, frontier) = super::block_on(async {
        let stop = stop_requested()?;
        let (mut coordinator, client, mut workers) = args.assemble().await?;
        let broken = async {
            match &mut coordinator {
                Some(coordinator) => coordinator.failure().await,
                None => std::future::pending().await,
            }
        };
        let outcome = tokio::select! {
            biased;
            error = broken => Err(error.into()),
            () = stop => Err(Error::Interrupted),
            error = workers.failure() => Err(error),
            outcome = follow(&client, submission) => outcome,
        };
        workers.stop().await;
        if let Some(coordinator) = coordinator {
            coordinator.stop().await?;
        }
        outcome
    })
    .inspect_err(|error| match (error, &args.source.connect) {
        (Error::Interrupted, None) => {
            output::note("Interrupted. The results so far are kept: run it again to go on.");
        }
        (Error::Interrupted, Some(_)) => {
            output::note("The sweep goes on without this command. `fleetsweep cancel` stops it.");
        }
        _ => {}
    })?;
    let (name, scorer) = (&status.name, &Scorer::new(scenario));
    let view =
        FrontierView { name, scorer, frontier: &frontier, filter: FrontierFilter::default() };
    output::print_frontier(args.format.format, &view)?;
    conclude(&status, &args.source)
}

/// Submits the sweep and shows its progress, through any restart of a remote coordinator.
async fn follow(client: &Client, submission: Submission) -> Result<(SweepStatus, Frontier)> {
    let progress = SweepProgress::start();
    let mut status = client.submit(&submission).await?;
    drop(submission);
    if status.done() > 0 {
        let (name, kept) = (&status.name, counted(status.done(), "result"));
        output::note(format!("Resuming the sweep {name}, which has {kept}."));
    }
    let mut is_away = false;
    loop {
        progress.update(&status);
        let next = match status.state {
            SweepState::Running => client.wait(&status.name, REFRESH).await,
            _ => match client.frontier(&status.name, FrontierFilter::default()).await {
                Ok(frontier) => return Ok((status, frontier)),
                Err(error) => Err(error),
            },
        };
        match next {
            Ok(next) => (status, is_away) = (next, false),
            Err(error) if error.kind() == ErrorKind::Unavailable => {
                if !std::mem::replace(&mut is_away, true) {
                    tracing::warn!("{error}; waiting for it to come back");
                }
                tokio::time::sleep(RECONNECT).await;
            }
            Err(error) => return Err(Error::failed(error)),
        }
    }
}

fn conclude(status: &SweepStatus, source: &Source) -> Result<()> {
    let (name, options) = (&status.name, source.as_typed());
    match status.state {
        SweepState::Finished => {}
        SweepState::OutOfTime => output::note("Stopped at --max-seconds: run it again to go on."),
        SweepState::Stuck => output::note(format!(
            "The certified gap cannot close to {}: more work on the open fleets proves no more.",
            words::gap(status.tolerance.unwrap_or(0.0)),
        )),
        state => return Err(Error::failed(format!("the sweep {name} was {}", state.as_str()))),
    }
    let named = quoted(name);
    output::note(format!("Explore it: fleetsweep serve {named}{options}"));
    match status.failures.first() {
        None => Ok(()),
        Some(first) => Err(Error::failed(format!(
            "{} failed, among them {}: {}\nRun it again with --retry-failed to try once more.",
            counted(status.failed, "fleet"),
            first.fleet,
            first.reason,
        ))),
    }
}
