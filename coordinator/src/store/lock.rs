//! One process has a store at a time, and the others find out here what to do about it.
//!
//! A coordinator that has it leaves its address in `live`, and answers for it. A query that has
//! it gives it up once somebody holds `wanted`. The system drops both locks when a process dies.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::disk;
use crate::error::{Error, Result};

/// Rises when a release writes what an earlier one would misread. Later ones still read this one.
const FORMAT: u32 = 1;
const FORMAT_FILE: &str = "FORMAT";
const FORMAT_PREFIX: &str = "fleetsweep store ";

/// How long to wait for a store that another process has, and how often to look.
pub(crate) const PATIENCE: Duration = Duration::from_secs(10);
pub(crate) const POLL: Duration = Duration::from_millis(10);

/// The right to open a store.
pub(crate) struct Lock {
    store: PathBuf,
    file: File,
}

/// While this lives, a query that has the store is asked to give it up.
pub(crate) struct Waiting {
    _file: File,
}

/// Where the coordinator that has a store answers.
pub(crate) struct Live {
    pub(crate) url: String,
    pub(crate) token: String,
    /// Its host and process id.
    pub(crate) process: String,
}

fn lock_file(path: &Path) -> io::Result<File> {
    File::options().read(true).append(true).create(true).open(path)
}

/// Whether there is a store. One of a later format is refused before anything in it is touched.
pub(crate) fn exists(store: &Path) -> Result<bool> {
    let path = store.join(FORMAT_FILE);
    let text = match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
        Err(error) if error.kind() == ErrorKind::NotADirectory => {
            return Err(Error::bad_input(format!("the store {} is no folder", store.display())));
        }
        read => read.map_err(|error| disk::fault(store, &error))?,
    };
    let text = String::from_utf8_lossy(&text);
    match text.trim().strip_prefix(FORMAT_PREFIX).and_then(|number| number.parse::<u32>().ok()) {
        Some(FORMAT) => Ok(true),
        Some(format) if format > FORMAT => Err(Error::failed(format!(
            "the store {} has format {format}, from a newer release; release {} reads format \
             {FORMAT}. Upgrade Fleetsweep, or use another --store",
            store.display(),
            env!("CARGO_PKG_VERSION"),
        ))),
        _ => Err(Error::failed(format!(
            "{} is damaged; it should hold the line \"{FORMAT_PREFIX}{FORMAT}\"",
            path.display()
        ))),
    }
}

impl Lock {
    /// Creates the store if there is none. Returns `None` if another process has it.
    pub(crate) fn try_acquire(store: &Path) -> Result<Option<Self>> {
        let is_new = !exists(store)?;
        let acquire = || {
            DirBuilder::new().recursive(true).mode(0o700).create(store)?;
            let file = lock_file(&store.join("lock"))?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => return Ok(None),
                locked => locked?,
            }
            if is_new {
                let line = format!("{FORMAT_PREFIX}{FORMAT}\n");
                disk::replace(&store.join(FORMAT_FILE), line.as_bytes())?;
                disk::sync_parent(store)?;
            }
            let lock = Self { store: store.into(), file };
            lock.withdraw();
            Ok(Some(lock))
        };
        acquire().map_err(|error| disk::fault(store, &error))
    }

    pub(super) fn store(&self) -> &Path {
        &self.store
    }

    /// Whether another process waits for the store, or it has been removed or replaced.
    pub(crate) fn is_wanted(&self) -> bool {
        let inode = |facts: io::Result<fs::Metadata>| facts.map(|facts| facts.ino()).ok();
        inode(self.file.metadata()) != inode(fs::metadata(self.store.join("lock")))
            || File::open(self.store.join("wanted")).is_ok_and(|file| file.try_lock().is_err())
    }

    pub(crate) fn announce(&self, Live { url, token, process }: &Live) -> Result<()> {
        let text = format!("{url}\n{token}\n{process}\n");
        disk::replace(&self.store.join("live"), text.as_bytes())
            .map_err(|error| disk::fault(&self.store, &error))
    }

    pub(crate) fn withdraw(&self) {
        let _ = fs::remove_file(self.store.join("live"));
    }
}

impl Waiting {
    pub(crate) fn begin(store: &Path) -> Option<Self> {
        let file = lock_file(&store.join("wanted")).ok()?;
        file.try_lock_shared().ok().map(|()| Self { _file: file })
    }
}

impl Live {
    /// It means something only while another process has the lock.
    pub(crate) fn read(store: &Path) -> Option<Self> {
        let text = fs::read_to_string(store.join("live")).ok()?;
        let mut lines = text.lines().map(String::from);
        Some(Self { url: lines.next()?, token: lines.next()?, process: lines.next()? })
    }
}

/// Words for a store that another process would not give up.
pub(crate) fn locked(store: &Path) -> Error {
    let holder = match Live::read(store) {
        Some(live) => format!(
            "the coordinator {}. Reach that one with --connect, or use another --store",
            live.process
        ),
        None => "another process. Try again when that has finished".into(),
    };
    Error::unavailable(format!("the store {} is locked by {holder}", store.display()))
}
