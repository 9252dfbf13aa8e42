//! sled behind a guard: no reader sees what is not yet on disk, and damage is repaired, not fatal.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{PoisonError, RwLock};

use super::pages::{Pages, is_locked};
use super::repair::{self, DAMAGED, DATABASE, Tail};
use super::{disk, inputs};
use crate::error::{Error, Result};

pub(super) struct Database {
    store: PathBuf,
    /// `None` once it is closed.
    pages: RwLock<Option<Pages>>,
    repairs: AtomicU64,
}

/// sled answers some kinds of damage with a panic.
fn guarded<T>(work: impl FnOnce() -> sled::Result<T>) -> sled::Result<T> {
    let panicked = |_| Err(sled::Error::ReportableBug("sled panicked".into()));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked)
}

/// As opposed to trouble with the disk, which a rebuild would only make worse.
fn is_damage(error: &sled::Error) -> bool {
    match error {
        sled::Error::Io(cause) => {
            matches!(cause.kind(), std::io::ErrorKind::UnexpectedEof | std::io::ErrorKind::NotFound)
        }
        _ => true,
    }
}

/// Opens the database, or leaves it as it was.
fn reopen(store: &Path) -> sled::Result<Pages> {
    let tail = Tail::read(store);
    let opened = guarded(|| Pages::open(&store.join(DATABASE)));
    if let (Err(error), Some(tail)) = (&opened, tail)
        && is_damage(error)
    {
        tail.restore(store)?;
    }
    opened
}

impl Database {
    pub(super) fn open(store: &Path) -> Result<Self> {
        let this = Self { store: store.into(), pages: RwLock::new(None), repairs: 0.into() };
        repair::finish(store).map_err(|error| disk::fault(store, &error))?;
        let pages = match reopen(store) {
            Err(error) if is_damage(&error) => this.rebuild(&error)?,
            opened => opened.map_err(|error| this.fault(error))?,
        };
        Ok(Self { pages: RwLock::new(Some(pages)), ..this })
    }

    /// How many times it has been rebuilt, which may each have lost records.
    pub(super) fn repairs(&self) -> u64 {
        self.repairs.load(Ordering::Relaxed)
    }

    pub(super) fn read<T>(&self, work: impl Fn(&Pages) -> sled::Result<T>) -> Result<T> {
        let pages = self.pages.read().unwrap_or_else(PoisonError::into_inner);
        let first = guarded(|| pages.as_ref().map(&work).transpose());
        drop(pages);
        match first {
            Err(error) if is_damage(&error) => self.exclusively(|pages| work(pages)),
            read => read.map_err(|error| self.fault(error))?.ok_or_else(closed),
        }
    }

    /// Returns once the work's changes are on disk.
    pub(super) fn write(&self, work: impl Fn(&Pages) -> sled::Result<()>) -> Result<()> {
        self.exclusively(|pages| work(pages).and_then(|()| pages.sync()))
    }

    fn exclusively<T>(&self, work: impl Fn(&mut Pages) -> sled::Result<T>) -> Result<T> {
        let mut slot = self.pages.write().unwrap_or_else(PoisonError::into_inner);
        let pages = slot.as_mut().ok_or_else(closed)?;
        let done = match guarded(|| work(pages)) {
            Err(error) if is_damage(&error) => {
                let _ = guarded(|| Ok(slot.take().map(drop)));
                let pages = slot.insert(self.rebuild(&error)?);
                guarded(|| work(pages))
            }
            done => done,
        };
        done.map_err(|error| self.fault(error))
    }

    fn rebuild(&self, cause: &sled::Error) -> Result<Pages> {
        tracing::warn!(
            "the store {} is damaged ({cause}); rebuilding it from its sound records, and keeping \
             the damaged files in {DAMAGED}. Run its sweeps again to solve what was lost",
            self.store.display(),
        );
        self.repairs.fetch_add(1, Ordering::Relaxed);
        let sweeps = inputs::ids(&self.store)?;
        let rebuilt = guarded(|| {
            repair::rebuild(&self.store, &sweeps)?;
            Pages::open(&self.store.join(DATABASE))
        });
        rebuilt.map_err(|error| self.fault(error))
    }

    /// Closes it, and opens it once more. Only opening makes sled take a snapshot, and without
    /// one it takes any damage for the end of its log and erases all that follows.
    pub(super) fn close(&self) {
        let mut slot = self.pages.write().unwrap_or_else(PoisonError::into_inner);
        drop(slot.take());
        if let Err(error) = reopen(&self.store) {
            tracing::debug!("no snapshot was taken: {error}");
        }
    }

    fn fault(&self, error: sled::Error) -> Error {
        let store = self.store.display();
        match error {
            error if is_locked(&error) => {
                Error::unavailable(format!("the store {store} is locked by another program"))
            }
            sled::Error::Io(error) => disk::fault(&self.store, &error),
            error => Error::failed(format!("the store {store} is damaged beyond repair: {error}")),
        }
    }
}

fn closed() -> Error {
    Error::unavailable("the coordinator is stopping")
}
