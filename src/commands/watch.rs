//! One solve in this process, which shows its progress and stops at Ctrl-C.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fleetsweep_shared::{FleetResult, Outcome};
use fleetsweep_solver::{Control, Progress};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::args::Format;
use crate::error::{Context, Error, Result};
use crate::output::{self, SolveProgress, Yardstick};

pub(super) struct Watch<'a> {
    yardstick: Yardstick<'a>,
    stop: Arc<AtomicBool>,
}

impl<'a> Watch<'a> {
    /// A repeated signal does no more than the first: `timeout` sends each of its own twice.
    pub(super) fn start(yardstick: Yardstick<'a>) -> Result<Self> {
        let stop = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&stop))
                .context("cannot catch Ctrl-C")?;
        }
        Ok(Self { yardstick, stop })
    }

    /// Runs `solve` on so many threads, or on all cores.
    pub(super) fn run<T>(&self, threads: Option<u16>, solve: impl FnOnce(&Control<'_>) -> T) -> T {
        let line = SolveProgress::start(self.yardstick);
        let show = |progress: Progress| line.update(progress.objective, progress.bound);
        let mut control = Control::default();
        control.threads = match threads {
            Some(threads) => NonZeroUsize::new(threads.into()),
            None => std::thread::available_parallelism().ok(),
        };
        control.stop = Some(&self.stop);
        control.progress = Some(&show);
        control.milp_child = Some(&super::milp_child::command);
        solve(&control)
    }

    /// Prints the result, and says how the command ends.
    pub(super) fn conclude(self, format: Format, result: FleetResult) -> Result<()> {
        let interrupted = self.stop.load(Ordering::Relaxed);
        if interrupted && result.outcome.solution().is_some() {
            output::note("Interrupted: this is the best so far.");
        }
        output::print_result(format, self.yardstick, &result)?;
        match result.outcome {
            _ if interrupted => Err(Error::Interrupted),
            Outcome::Failed { reason } => Err(Error::failed(reason)),
            _ => Ok(()),
        }
    }
}
