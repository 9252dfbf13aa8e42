//! What the binary will not do on request: a worker that misbehaves, and a link that can be cut.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::thread::{self, JoinHandle};

use fleetsweep_proto::Link;
use fleetsweep_shared::{Fleet, Outcome, Settings};
use fleetsweep_worker::Worker;
use fleetsweep_worker::solver::{Control, Solver};
use tokio::sync::oneshot;

pub fn block_on<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(future)
}

/// A real worker in this process, named `rogue`, with one slot and a solver of the test's own.
pub struct Rogue(Option<(oneshot::Sender<()>, JoinHandle<()>)>);

impl Rogue {
    pub fn start(
        url: &str,
        solve: impl Fn(&Solver, &Fleet, &Settings, &Control<'_>) -> Outcome + Send + Sync + 'static,
    ) -> Self {
        let link = Link::new(url, None, None).unwrap();
        let worker = Worker::new(link, "rogue", NonZeroUsize::MIN).with_solver(solve);
        let (stop, stopped) = oneshot::channel();
        let work = || block_on(worker.run(async { stopped.await.unwrap_or(()) })).unwrap();
        Self(Some((stop, thread::spawn(work))))
    }
}

impl Drop for Rogue {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            assert!(thread.join().is_ok() || thread::panicking());
        }
    }
}

/// A link to a coordinator on loopback.
pub struct Relay {
    pub url: String,
    /// Odd while the link is cut. A connection dies with the era in which it was made.
    era: Arc<AtomicU32>,
}

impl Relay {
    pub fn to(url: &str) -> Self {
        let target = url.trim_start_matches("http://").to_owned();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let relay = Self { url, era: Arc::default() };
        let era = relay.era.clone();
        thread::spawn(move || {
            for near in listener.incoming().flatten() {
                let Ok(far) = TcpStream::connect(&target) else { continue };
                let back = (far.try_clone().unwrap(), near.try_clone().unwrap());
                for (from, to) in [back, (near, far)] {
                    let era = era.clone();
                    thread::spawn(move || carry(from, to, &era));
                }
            }
        });
        relay
    }

    /// Cuts the link or mends it. Neither end is told.
    pub fn toggle(&self) {
        self.era.fetch_add(1, Ordering::SeqCst);
    }
}

fn carry(mut from: TcpStream, mut to: TcpStream, era: &AtomicU32) {
    let born = era.load(Ordering::SeqCst);
    let is_whole = || born.is_multiple_of(2) && era.load(Ordering::SeqCst) == born;
    let mut buffer = [0; 1 << 14];
    while let Ok(size @ 1..) = from.read(&mut buffer) {
        if is_whole() && to.write_all(&buffer[..size]).is_err() {
            break;
        }
    }
    if born.is_multiple_of(2) == is_whole() {
        let _ = to.shutdown(Shutdown::Both);
    }
}
