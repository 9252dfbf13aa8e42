//! Many workers in one process, each with its own connection and solving thread, to load a
//! coordinator on loopback: `crowd URL COUNT`. The token is `FLEETSWEEP_WORKER_TOKEN`.

use std::error::Error;
use std::num::NonZeroUsize;

use fleetsweep_proto::Link;
use fleetsweep_worker::Worker;
use tokio::task::JoinSet;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [url, count] = arguments.as_slice() else { return Err("usage: crowd URL COUNT".into()) };
    let link = Link::new(url, None, std::env::var("FLEETSWEEP_WORKER_TOKEN").ok().as_deref())?;
    let start = |number: usize| {
        Worker::new(link.clone(), format!("crowd-{number}"), NonZeroUsize::MIN)
            .run(std::future::pending())
    };
    let mut workers: JoinSet<_> = (0..count.parse()?).map(start).collect();
    while let Some(ended) = workers.join_next().await {
        ended??;
    }
    Ok(())
}
