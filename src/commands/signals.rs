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

/// Makes a write past `ulimit -f` an error that can be explained, in place of a sudden end.
pub(super) fn survive_file_size_limit() -> Result<()> {
    let caught = signal(SignalKind::from_raw(signal_hook::consts::SIGXFSZ));
    caught.map(drop).context("cannot catch SIGXFSZ")
}
