//! `fleetsweep solve`

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use fleetsweep_explorer::Report;
use fleetsweep_shared::{Fleet, FleetResult};
use fleetsweep_solver::{ModelFormat, PlainModel, Solver};

use super::watch::Watch;
use crate::args::{FormatArgs, SolverArgs};
use crate::error::{Error, Result};
use crate::output::Yardstick;
use crate::{builtin, output, page};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[arg(help = builtin::HELP)]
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
    let watch = Watch::start(Yardstick::new(solver.scorer(), None))?;
    let (settings, started) = (args.solver.settings(), Instant::now());
    let outcome = watch.run(args.threads, |control| solver.solve_with(&fleet, &settings, control));
    let result = FleetResult { fleet, outcome, seconds: started.elapsed().as_secs_f64() };
    if let Some(page) = page {
        let report = Report::of_fleet(Arc::clone(solver.scorer().scenario()), &result);
        page.fill(|out| report.write(out))?;
    }
    watch.conclude(args.format.format, result)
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
