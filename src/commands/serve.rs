//! `fleetsweep serve`

use std::net::{Ipv4Addr, SocketAddr};

use fleetsweep_explorer::{Access, router};
use tokio::net::TcpListener;

use super::signals::stop_requested;
use super::source::Source;
use crate::error::{Context, Error, Result};
use crate::output;
use crate::page::{LiveSource, TlsListener};

const USUAL_PORT: u16 = 7171;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Show only this sweep [default: all, the latest first]
    name: Option<String>,
    /// Where to listen. Off loopback it needs --credentials [default: 127.0.0.1:7171, or a free port]
    #[arg(long, value_name = "ADDR")]
    listen: Option<String>,
    /// Off loopback, serve plain HTTP to a proxy that does the TLS. The token is still needed
    #[arg(long, requires = "listen")]
    insecure: bool,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    super::block_on(async {
        let (client, credentials) = (args.source.client()?, args.source.credentials.load()?);
        let listener = listen(args.listen.as_deref()).await?;
        let address = listener.local_addr().context("cannot listen")?;
        let (access, identity) = if address.ip().to_canonical().is_loopback() {
            (Access::Loopback, None)
        } else {
            let token =
                credentials.admin_token().ok_or_else(|| lacks(address, "the admin token"))?;
            let identity = match args.insecure {
                true => None,
                false => {
                    Some(credentials.identity().ok_or_else(|| lacks(address, "a certificate"))?)
                }
            };
            (Access::Token(token.into()), identity)
        };
        // A wrong name, store or coordinator is better told here than on the page.
        match &args.name {
            Some(name) => drop(client.sweep(Some(name)).await?),
            None => drop(client.overview().await?),
        }

        let stop = stop_requested()?;
        let routes = router(LiveSource { client, only: args.name.clone() }, access);
        let serving = async {
            let announce = |scheme| {
                output::note(format!(
                    "The explorer is at {scheme}://{address}/ until you press Ctrl-C."
                ))
            };
            let served = if let Some((certificate, key)) = identity {
                let listener = TlsListener::new(listener, certificate, key)?;
                announce("https");
                axum::serve(listener, routes).await
            } else {
                announce("http");
                axum::serve(listener, routes).await
            };
            served.context("cannot serve the page")
        };
        tokio::select! {
            result = serving => result,
            () = stop => Ok(()),
        }
    })
}

async fn listen(address: Option<&str>) -> Result<TcpListener> {
    let Some(address) = address else {
        return match TcpListener::bind((Ipv4Addr::LOCALHOST, USUAL_PORT)).await {
            Ok(listener) => Ok(listener),
            Err(_) => TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.context("cannot listen"),
        };
    };
    let resolved = tokio::net::lookup_host(address).await.map_err(|error| {
        Error::input(format!("--listen {address}: {error}; write HOST:PORT, as 127.0.0.1:8080"))
    })?;
    let bound = TcpListener::bind(&resolved.collect::<Vec<_>>()[..]).await;
    bound.context(format_args!("cannot listen on {address}"))
}

fn lacks(address: SocketAddr, what: &str) -> Error {
    Error::input(format!(
        "other machines can reach {}, so the page needs {what}: run `fleetsweep credentials DIR` \
         and give --credentials DIR",
        address.ip()
    ))
}
