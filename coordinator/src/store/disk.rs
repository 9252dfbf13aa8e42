//! Files that are whole or absent, and words for what goes wrong with a disk.

use std::ffi::CString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::mem::MaybeUninit;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use crate::error::{Error, Result};

/// Left free, so that sled never runs out in mid-write and queries still work on a full disk.
const RESERVE_BYTES: u64 = 1 << 20;

/// Writes a file that only its owner can read, and that is whole even after a power cut.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = path.with_extension("draft");
    let mut file =
        File::options().write(true).create(true).truncate(true).mode(0o600).open(&draft)?;
    if let Err(error) = file.write_all(bytes).and_then(|()| file.sync_all()) {
        let _ = fs::remove_file(&draft);
        return Err(error);
    }
    fs::rename(&draft, path)?;
    sync_parent(path)
}

pub(super) fn sync_parent(path: &Path) -> io::Result<()> {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    File::open(parent.unwrap_or(Path::new(".")))?.sync_all()
}

/// Refuses to go on if writing so many bytes would all but fill the disk.
pub(super) fn require_room(store: &Path, bytes: usize) -> Result<()> {
    match free_bytes(store) {
        Some(free) if free < RESERVE_BYTES + bytes as u64 => {
            Err(fault(store, &ErrorKind::StorageFull.into()))
        }
        _ => Ok(()),
    }
}

fn free_bytes(folder: &Path) -> Option<u64> {
    let path = CString::new(folder.as_os_str().as_bytes()).ok()?;
    let mut facts = MaybeUninit::<libc::statvfs>::uninit();
    // SAFETY: `path` is a C string, and `facts` is read only after statvfs has filled it.
    let facts = unsafe {
        (libc::statvfs(path.as_ptr(), facts.as_mut_ptr()) == 0).then(|| facts.assume_init())?
    };
    // Some network file systems report no size at all.
    let free = (facts.f_bavail as u128 * facts.f_frsize as u128).try_into().ok();
    free.filter(|_| facts.f_blocks > 0)
}

pub(super) fn fault(store: &Path, error: &io::Error) -> Error {
    let store = store.display();
    let full = [ErrorKind::StorageFull, ErrorKind::QuotaExceeded, ErrorKind::FileTooLarge];
    // sled passes errors between its threads as text.
    let text = error.to_string();
    if full.iter().any(|kind| error.kind() == *kind || text.contains(&format!("{kind:?}"))) {
        Error::failed(format!(
            "the disk of the store {store} is full ({error}). What was reported done is safe: \
             free some space, and run the command again to go on"
        ))
    } else {
        Error::failed(format!("cannot use the store {store}: {error}"))
    }
}
