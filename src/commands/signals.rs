//! Stopping in good order.

use tokio::signal::unix::{SignalKind, signal};

use crate::error::{Context, Result};

/// Resolves at the first SIGINT or SIGTERM from now on. Later ones do nothing, so that no number
/// of them can cut the stopping short.
pub(super) fn stop_requested() -> Result<impl Future<Output = ()>> {
    let mut interrupt = signal(SignalKind::interrupt()).context("cannot catch SIGINT")?;
    let mut terminate = signal(SignalKind::terminate()).context("cannot catch SIGTERM")?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}
