//! `fleetsweep solve`

use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use fleetsweep_explorer::Report;
use fleetsweep_shared::{Fleet, FleetResult, Outcome};
use fleetsweep_solver::{Control, ModelFormat, PlainModel, Progress, Solver};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::args::{FormatArgs, SolverArgs};
use crate::error::{Context, Error, Result};
use crate::{builtin, output, page};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A scenario file, or a built-in example: norway or norway-range
    scenario: PathBuf,
    /// Counts in the scenario's order, as 1,0,2, or by name, as type-3=2,type-4=1
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    fleet: String,
    #[command(flatten)]
    solver: SolverArgs,
    /// Threads to solve with; any number gives the same answer [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    format: FormatArgs,
    /// Also write the fleet's map and card as a web page
    #[arg(short, long, value_name = "FILE.html", conflicts_with = "write_model")]
    output: Option<PathBuf>,
    /// Write the fleet's whole model to a .mps or .lp file for another solver, and do not solve it
    #[arg(long, value_name = "FILE", conflicts_with = "format")]
    write_model: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let scenario = Arc::new(builtin::load(&args.scenario)?);
    let fleet = Fleet::parse(&args.fleet, &scenario)
        .map_err(|error| Error::input(format!("--fleet: {error}")))?;
    let solver = Solver::new(scenario);
    if let Some(path) = &args.write_model {
        return write_model(&solver, &fleet, path);
    }

    let page = args.output.as_deref().map(page::create).transpose()?;
    let stop = stop_on_signals()?;
    let result = solve(&solver, fleet, args, &stop);
    let interrupted = stop.load(Ordering::Relaxed);
    if interrupted && result.outcome.solution().is_some() {
        output::note("Interrupted: this is the best so far.");
    }
    if let Some(page) = page {
        let report = Report::of_fleet(Arc::clone(solver.scorer().scenario()), &result);
        page.fill(|out| report.write(out))?;
    }
    output::print_result(args.format.format, solver.scorer(), &result)?;
    match result.outcome {
        _ if interrupted => Err(Error::Interrupted),
        Outcome::Failed { reason } => Err(Error::failed(reason)),
        _ => Ok(()),
    }
}

fn solve(solver: &Solver, fleet: Fleet, args: &Args, stop: &AtomicBool) -> FleetResult {
    let line = output::SolveProgress::start();
    let show = |progress: Progress| line.update(progress.objective, progress.bound);
    let mut control = Control::default();
    control.threads = match args.threads {
        Some(threads) => NonZeroUsize::new(threads.into()),
        None => std::thread::available_parallelism().ok(),
    };
    control.stop = Some(stop);
    control.progress = Some(&show);
    control.milp_child = Some(&super::milp_child::command);

    let started = Instant::now();
    let outcome = solver.solve_with(&fleet, &args.solver.settings(), &control);
    FleetResult { fleet, outcome, seconds: started.elapsed().as_secs_f64() }
}

fn write_model(solver: &Solver, fleet: &Fleet, path: &Path) -> Result<()> {
    let format = match path.extension().map(OsStr::to_ascii_lowercase) {
        Some(ending) if ending == "mps" => ModelFormat::Mps,
        Some(ending) if ending == "lp" => ModelFormat::Lp,
        _ => return Err(Error::input("--write-model: end the file's name in .mps or .lp")),
    };
    let model = PlainModel::new(solver.scorer(), fleet).map_err(Error::input)?;
    let file = output::NewFile::create(path)?;
    file.fill(|out| model.write(format, out))
}

/// A repeated signal does no more than the first: `timeout` sends each of its own twice.
fn stop_on_signals() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&stop)).context("cannot catch Ctrl-C")?;
    }
    Ok(stop)
}
