//! What is wrong with the input, and where.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;

use crate::words::printable;

/// Reading stops at this many faults: the rest are nearly always more of the same.
const MOST_FAULTS: usize = 20;

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub file: Arc<str>,
    pub line: Option<u64>,
    pub column: Option<usize>,
}

impl Location {
    pub fn file(file: &Arc<str>) -> Self {
        Self { file: file.clone(), line: None, column: None }
    }

    pub fn line(file: &Arc<str>, line: u64) -> Self {
        Self { file: file.clone(), line: Some(line), column: None }
    }

    pub fn cell(file: &Arc<str>, line: u64, column: usize) -> Self {
        Self { file: file.clone(), line: Some(line), column: Some(column) }
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault { at: self.clone(), message: printable(&message.into()) }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file))?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))?;
        self.column.map_or(Ok(()), |column| write!(f, ":{column}"))
    }
}

/// A value with the place where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Located<T> {
    pub value: T,
    pub at: Location,
}

/// One thing that is wrong. It prints as `file:line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    at: Location,
    message: String,
}

impl Fault {
    /// The file, as it was named.
    pub fn file(&self) -> &str {
        &self.at.file
    }

    /// The line from 1: in a workbook the row, and in GeoJSON the feature.
    pub fn line(&self) -> Option<u64> {
        self.at.line
    }

    /// The column from 1: in a table the cell, and elsewhere the character.
    pub fn column(&self) -> Option<usize> {
        self.at.column
    }

    /// What is wrong and what would be right, with no control characters.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.at, self.message)
    }
}

/// Why the input was refused: one fault or more, a line each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    faults: Vec<Fault>,
}

impl InputError {
    /// The faults, in the order in which they were found.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.faults.iter().map(Fault::to_string).collect();
        f.write_str(&lines.join("\n"))?;
        if self.faults.len() >= MOST_FAULTS {
            write!(f, "\nstopped after {MOST_FAULTS} faults; there may be more")?;
        }
        Ok(())
    }
}

impl std::error::Error for InputError {}

impl From<Fault> for InputError {
    fn from(fault: Fault) -> Self {
        Self { faults: vec![fault] }
    }
}

/// Gathers faults, so that reading can go on past each one.
#[derive(Debug, Default)]
pub(crate) struct Faults(RefCell<Vec<Fault>>);

impl Faults {
    pub fn push(&self, fault: Fault) {
        let mut faults = self.0.borrow_mut();
        if faults.len() < MOST_FAULTS && !faults.contains(&fault) {
            faults.push(fault);
        }
    }

    pub fn add(&self, at: &Location, message: impl Into<String>) {
        self.push(at.fault(message));
    }

    /// The value, or `None` once the fault is noted.
    pub fn keep<T>(&self, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|fault| self.push(fault)).ok()
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn is_full(&self) -> bool {
        self.count() >= MOST_FAULTS
    }

    /// The value if nothing was wrong. A missing value must have left a fault.
    pub fn finish<T>(self, value: Option<T>) -> Result<T, InputError> {
        let faults = self.0.into_inner();
        match value {
            Some(value) if faults.is_empty() => Ok(value),
            _ => Err(InputError { faults }),
        }
    }
}
