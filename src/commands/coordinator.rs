//! `fleetsweep coordinator`

use std::net::{SocketAddr, ToSocketAddrs};
use std::path::Path;
use std::time::Duration;

use fleetsweep_coordinator::{Coordinator, Options};

use super::signals::{stop_requested, survive_file_size_limit};
use super::source::{CredentialsArgs, StoreArgs};
use crate::error::Result;
use crate::{args, logs, output};

#[derive(Debug, clap::Args)]
#[command(mut_arg("listen", |listen| listen.required(true)))]
pub(crate) struct Args {
    #[command(flatten)]
    store: StoreArgs,
    #[command(flatten)]
    credentials: CredentialsArgs,
    #[command(flatten)]
    serving: ServingArgs,
}

/// How a coordinator meets the network.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Network")]
pub(super) struct ServingArgs {
    /// Let workers and clients connect here, as 127.0.0.1:7070 or 0.0.0.0:7070; port 0 takes a
    /// free one. Off loopback it needs --credentials
    #[arg(long, value_name = "ADDR", value_parser = address)]
    pub(super) listen: Option<SocketAddr>,
    /// Listen with no TLS or no token: whoever reaches the address may do anything
    #[arg(long, requires = "listen")]
    insecure: bool,
    /// Serve Prometheus metrics at /metrics, and /healthz, on this address
    #[arg(long, value_name = "ADDR", value_parser = address)]
    metrics: Option<SocketAddr>,
    /// Give a worker's fleets to others after this many seconds of silence [default: 15]
    #[arg(long, value_name = "S", value_parser = args::seconds)]
    worker_timeout: Option<Duration>,
}

fn address(text: &str) -> std::result::Result<SocketAddr, String> {
    (text.to_socket_addrs().ok().and_then(|mut addresses| addresses.next()))
        .ok_or_else(|| "write HOST:PORT, as 127.0.0.1:7070 or 0.0.0.0:7070".into())
}

impl ServingArgs {
    pub(super) async fn start(
        &self,
        store: &Path,
        credentials: &CredentialsArgs,
        resume: bool,
    ) -> Result<Coordinator> {
        survive_file_size_limit()?;
        let mut options = Options::default();
        (options.listen, options.insecure) = (self.listen, self.insecure);
        (options.metrics, options.resume) = (self.metrics, resume);
        options.worker_timeout = self.worker_timeout.unwrap_or(options.worker_timeout);
        if self.listen.is_some() {
            options.credentials = credentials.load()?;
        }
        let coordinator = Coordinator::start(store, options).await?;
        for (what, url) in
            [("metrics at", coordinator.metrics_url()), ("listening on", coordinator.url())]
        {
            // Scripts wait for these lines, so no level of logging hides them.
            match url.map(|url| format!("{what} {url}")) {
                Some(message) if logs::are_json() => {
                    let line = serde_json::json!({"level": "INFO", "message": message, "url": url});
                    output::stderr_line(&line.to_string());
                }
                Some(message) => output::stderr_line(&message),
                None => {}
            }
        }
        Ok(coordinator)
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    super::block_on(async {
        let stop = stop_requested()?;
        let mut coordinator =
            args.serving.start(&args.store.store, &args.credentials, true).await?;
        tokio::select! {
            error = coordinator.failure() => Err(error.into()),
            () = stop => Ok(coordinator.stop().await?),
        }
    })
}
