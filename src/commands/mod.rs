//! One file for each command, with its `Args` and a synchronous `run`.

mod completions;
mod milp_child;
mod solve;

use crate::error::{Context, Result};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Deploy one fleet, with no store
    Solve(solve::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
    #[command(hide = true)]
    MilpChild,
}

impl Command {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Solve(args) => solve::run(&args),
            Self::Completions(args) => completions::run(&args),
            Self::MilpChild => milp_child::run(),
        }
    }

    /// Whether it runs unattended until it is stopped.
    pub(crate) fn is_service(&self) -> bool {
        false
    }
}

/// Runs a command that needs the network. The others start no runtime, and so start sooner.
fn block_on<T>(command: impl Future<Output = Result<T>>) -> Result<T> {
    let runtime = tokio::runtime::Runtime::new().context("cannot start threads")?;
    let result = runtime.block_on(command);
    // Dropping the runtime would wait for blocking tasks, whose answers nobody wants any more.
    runtime.shutdown_background();
    result
}
