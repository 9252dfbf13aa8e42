//! Finds and opens files, on disk or in memory, within a limit on their size.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::fault::{Fault, Location};
use crate::limits::MAX_HELD_BYTES;
use crate::words::{grouped, nearest, quoted};

/// Where the files that a scenario names are looked for.
#[derive(Clone, Copy)]
pub(crate) enum Folder<'a> {
    Disk(&'a Path),
    Memory(&'a [(&'a str, &'a [u8])]),
}

/// A file that can be read from its start any number of times.
pub(crate) struct Source<'a> {
    pub name: Arc<str>,
    size: u64,
    contents: Contents<'a>,
}

pub(crate) trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

enum Contents<'a> {
    Disk(PathBuf),
    Memory(Cow<'a, [u8]>),
}

impl<'a> Folder<'a> {
    pub fn beside(file: &'a Path) -> Self {
        Self::Disk(file.parent().unwrap_or(Path::new("")))
    }

    /// Opens a file that the scenario names, perhaps with a Windows path.
    pub fn open(self, name: &str) -> Result<Source<'a>, String> {
        let portable = name.replace('\\', "/");
        match self {
            Self::Disk(folder) if folder.join(name).exists() => self.open_path(&folder.join(name)),
            Self::Disk(folder) => self.open_path(&folder.join(portable)),
            Self::Memory(_) => self.open_path(Path::new(portable.trim_start_matches("./"))),
        }
    }

    /// Opens a file by its whole path.
    pub fn open_path(self, path: &Path) -> Result<Source<'a>, String> {
        let name: Arc<str> = path.to_string_lossy().into();
        let held = |bytes: Cow<'a, [u8]>| Source {
            name: name.clone(),
            size: bytes.len() as u64,
            contents: Contents::Memory(bytes),
        };
        if let Self::Memory(files) = self {
            let found = files.iter().find(|(file, _)| **file == *name);
            return found
                .map(|&(_, bytes)| held(bytes.into()))
                .ok_or("there is no such file".into());
        }
        let about = fs::metadata(path).map_err(|error| why_unreadable(path, &error))?;
        if about.is_dir() {
            return Err("it is a folder; name a file in it".into());
        }
        let file = File::open(path).map_err(|error| why_unreadable(path, &error))?;
        if about.is_file() {
            return Ok(Source { name, size: about.len(), contents: Contents::Disk(path.into()) });
        }
        // A pipe can be read only once, and does not tell its size.
        let mut bytes = Vec::new();
        file.take(MAX_HELD_BYTES).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        if bytes.len() as u64 == MAX_HELD_BYTES {
            return Err(format!(
                "the limit for a pipe is {} MiB; use a file",
                MAX_HELD_BYTES >> 20
            ));
        }
        Ok(held(bytes.into()))
    }

    /// Opens a file that was named on the command line.
    pub fn open_given(self, path: &Path) -> Result<Source<'a>, Fault> {
        let at = Location::file(&path.to_string_lossy().into());
        self.open_path(path).map_err(|why| at.fault(why))
    }
}

fn why_unreadable(path: &Path, error: &io::Error) -> String {
    if error.kind() != io::ErrorKind::NotFound {
        return error.to_string();
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let entries = fs::read_dir(folder.unwrap_or(Path::new("."))).into_iter().flatten().flatten();
    let mut names: Vec<String> =
        entries.take(1000).map(|entry| entry.file_name().to_string_lossy().into()).collect();
    names.sort();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    match nearest(&wanted, names.iter().map(String::as_str)) {
        Some(name) => format!("there is no such file; did you mean {}?", quoted(name)),
        None => "there is no such file".into(),
    }
}

impl Source<'_> {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Location::file(&self.name).fault(message)
    }

    pub fn check_size(&self, limit: u64) -> Result<(), Fault> {
        if self.size <= limit {
            return Ok(());
        }
        let (size, limit) = (grouped(self.size.div_ceil(1 << 20)), grouped(limit >> 20));
        Err(self.fault(format!("the file has {size} MiB; the limit for its kind is {limit} MiB")))
    }

    pub fn reader(&self) -> Result<Box<dyn Input + '_>, Fault> {
        Ok(match &self.contents {
            Contents::Disk(path) => {
                Box::new(File::open(path).map_err(|error| self.fault(error.to_string()))?)
            }
            Contents::Memory(bytes) => Box::new(Cursor::new(&**bytes)),
        })
    }

    /// The first `count` bytes, or as many as there are.
    pub fn head(&self, count: u64) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::with_capacity(self.size.min(count) as usize);
        let read = self.reader()?.take(count).read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| self.fault(error.to_string()))
    }

    /// Whether more than `limit` lines have something on them.
    pub fn has_more_lines(&self, limit: usize) -> Result<bool, Fault> {
        let mut input = BufReader::with_capacity(1 << 16, self.reader()?);
        let (mut lines, mut left) = (0, self.size);
        while lines <= limit && lines as u64 + left / 2 > limit as u64 {
            let bytes = input.fill_buf().map_err(|error| self.fault(error.to_string()))?;
            let Some(rest) = bytes.get(1..) else { break };
            let starts =
                bytes.iter().zip(rest).map(|(&a, &b)| u32::from((a == b'\n') & (b > b' ')));
            lines += starts.sum::<u32>() as usize;
            let length = bytes.len();
            left = left.saturating_sub(length as u64);
            input.consume(length);
        }
        Ok(lines > limit)
    }
}
