//! Rebuilding the database when sled cannot read its own files.
//!
//! sled stores values as they are, so every sound record can be found in its files by its magic
//! number and checksum, whatever has become of the tree above it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::SweepId;
use super::pages::{Change, Pages};
use super::record::{Record, records};

pub(super) const DATABASE: &str = "sled";
const REBUILT: &str = "sled.rebuilt";
/// The damaged database is kept under this name, for whoever wants a closer look.
pub(super) const DAMAGED: &str = "sled.damaged";

/// sled's log is written in segments of this size.
const SEGMENT_BYTES: u64 = 512 << 10;
/// No value lies across two segments, so the log can be searched a few at a time.
const WINDOW_BYTES: u64 = 16 * SEGMENT_BYTES;

/// The segment in which the log ended at sled's last snapshot. If that segment is damaged, sled
/// erases it from the damage on, and only then refuses to open. So it is read beforehand.
pub(super) struct Tail {
    offset: u64,
    bytes: Vec<u8>,
}

impl Tail {
    pub(super) fn read(store: &Path) -> Option<Self> {
        let folder = store.join(DATABASE);
        let position = |entry: fs::DirEntry| {
            u64::from_str_radix(entry.file_name().to_str()?.strip_prefix("snap.")?, 16).ok()
        };
        let snapshot = fs::read_dir(&folder).ok()?.flatten().filter_map(position).max()?;
        // A segment begins with a checksum, and then its position in the log with its bits flipped.
        let mark = ((snapshot - snapshot % SEGMENT_BYTES) ^ (u64::MAX >> 1)).to_le_bytes();
        let mut log = File::open(folder.join("db")).ok()?;
        let offset =
            (0..log.metadata().ok()?.len()).step_by(SEGMENT_BYTES as usize).find(|offset| {
                let mut found = [0; 8];
                log.read_exact_at(&mut found, offset + 4).is_ok() && found == mark
            })?;
        let mut bytes = Vec::new();
        log.seek(SeekFrom::Start(offset)).ok()?;
        log.take(SEGMENT_BYTES).read_to_end(&mut bytes).ok()?;
        Some(Self { offset, bytes })
    }

    pub(super) fn restore(&self, store: &Path) -> io::Result<()> {
        let log = File::options().write(true).open(store.join(DATABASE).join("db"))?;
        log.write_all_at(&self.bytes, self.offset)
    }
}

/// Replaces the store's database with one that holds the newest sound copy of each record.
pub(super) fn rebuild(store: &Path, sweeps: &[SweepId]) -> sled::Result<()> {
    let (old, new) = (store.join(DATABASE), store.join(REBUILT));
    remove_if_present(&new)?;
    let mut pages = Pages::open(&new)?;
    let blobs = fs::read_dir(old.join("blobs")).into_iter().flatten().flatten();
    for path in blobs.map(|blob| blob.path()).chain([old.join("db")]) {
        let Ok(mut file) = File::open(path) else { continue };
        let mut window = Vec::new();
        while file.by_ref().take(WINDOW_BYTES).read_to_end(&mut window)? > 0 {
            sweeps.iter().try_for_each(|&sweep| salvage(&pages, sweep, &window))?;
            window.clear();
        }
    }
    pages.sync()?;
    drop(pages);
    remove_if_present(&store.join(DAMAGED))?;
    fs::rename(&old, store.join(DAMAGED))?;
    Ok(finish(store)?)
}

/// Completes a rebuild that was interrupted between its two renames.
pub(super) fn finish(store: &Path) -> io::Result<()> {
    if store.join(REBUILT).exists() && !store.join(DATABASE).exists() {
        fs::rename(store.join(REBUILT), store.join(DATABASE))?;
        File::open(store)?.sync_all()?;
    }
    Ok(())
}

fn salvage(pages: &Pages, sweep: SweepId, bytes: &[u8]) -> sled::Result<()> {
    let mut newest = BTreeMap::<&[u8], Record<'_>>::new();
    for record in records(sweep, bytes).flatten() {
        let kept = newest.entry(record.key).or_insert(record);
        if record.stamp > kept.stamp {
            *kept = record;
        }
    }
    let mut next = newest.keys().next().copied();
    while let Some(key) = next {
        let page = pages.page_of(sweep, key)?;
        for kept in records(sweep, &page.bytes).flatten() {
            if newest.get(kept.key).is_some_and(|found| found.stamp <= kept.stamp) {
                newest.remove(kept.key);
            }
        }
        next = newest.range(key..).map(|(&key, _)| key).find(|key| !page.spans(key));
    }
    let changes: Vec<Change<'_>> = newest.into_iter().map(|(key, new)| (key, Some(new))).collect();
    pages.write(sweep, &changes)
}

fn remove_if_present(folder: &Path) -> io::Result<()> {
    if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) }
}
