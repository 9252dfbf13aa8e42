//! The cells of one row, as the values that a scenario needs.

use fleetsweep_shared::Position;
use fleetsweep_shared::limits::{MAX_NUMBER, MAX_VESSELS};

use super::number::{self, Reading};
use super::row::Row;
use super::{Axis, Table};
use crate::fault::{Fault, Location};
use crate::words::{grouped, quoted};

/// The two columns that hold a position.
#[derive(Clone, Copy)]
pub(crate) enum Axes {
    Geographic { lat: usize, lon: usize },
    Planar { x: usize, y: usize },
}

pub(crate) struct Record<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) row: &'a Row,
}

impl<'a> Record<'a> {
    pub fn line(&self) -> u64 {
        self.row.line
    }

    pub fn at(&self) -> Location {
        Location::line(&self.table.source.name, self.row.line)
    }

    pub fn cell_at(&self, column: usize) -> Location {
        self.table.locate(self.row.line, column)
    }

    /// A fault of one cell. `problem` is the rest of a sentence that begins with its text.
    pub fn fault(&self, column: usize, problem: &str) -> Fault {
        let heading = quoted(self.table.header.cell(column));
        let place = match self.row.feature {
            Some(number) => format!("{heading} of feature {number}"),
            None => format!("column {heading}"),
        };
        self.cell_at(column).fault(match self.text(column) {
            "" => format!("{place} is empty; {problem}"),
            text => format!("{} in {place} {problem}", quoted(text)),
        })
    }

    #[inline]
    pub fn text(&self, column: usize) -> &'a str {
        self.row.cell(column)
    }

    /// The column, if the table has it and this row has something in it.
    pub fn filled(&self, column: Option<usize>) -> Option<usize> {
        column.filter(|&column| !self.text(column).is_empty())
    }

    /// Text that must be there.
    pub fn name(&self, column: usize) -> Result<&'a str, Fault> {
        match self.text(column) {
            "" => Err(self.fault(column, "every row needs one")),
            text => Ok(text),
        }
    }

    fn number(&self, column: usize) -> Result<f64, Fault> {
        let text = self.text(column);
        let number = match number::read(text) {
            None if text.is_empty() => {
                return Err(self.fault(column, "it needs a number, even if that is 0"));
            }
            None => return Err(self.fault(column, "is not a number")),
            Some(Reading::Either { fraction: number, .. } | Reading::Marked(number, _))
                if self.row.is_number(column) =>
            {
                number
            }
            Some(reading) => {
                self.table.settle(column, reading).map_err(|why| self.fault(column, &why))?
            }
        };
        if number.abs() > MAX_NUMBER {
            return Err(self.fault(column, "is past the limit of 1e15"));
        }
        // Adding 0 turns −0 into 0.
        Ok(number + 0.0)
    }

    /// A weight, cost, distance or speed.
    pub fn amount(&self, column: usize) -> Result<f64, Fault> {
        match self.number(column)? {
            number @ 0.0.. => Ok(number),
            _ => Err(self.fault(column, "is negative; it must be 0 or more")),
        }
    }

    /// A number of vessels.
    pub fn count(&self, column: usize) -> Result<u32, Fault> {
        let number = self.amount(column)?;
        if number.fract() != 0.0 || number > MAX_VESSELS.into() {
            let problem = format!("must be a whole number from 0 to {}", grouped(MAX_VESSELS));
            return Err(self.fault(column, &problem));
        }
        Ok(number as u32)
    }

    fn degrees(&self, column: usize, axis: Axis) -> Result<f64, Fault> {
        match self.text(column) {
            "" => Err(self.fault(column, "every row needs a position")),
            text => axis.read(text).map_err(|why| self.fault(column, why)),
        }
    }

    pub fn position(&self, axes: Axes) -> Result<Position, Fault> {
        Ok(match axes {
            Axes::Planar { x, y } => Position::Planar { x: self.number(x)?, y: self.number(y)? },
            Axes::Geographic { lat, lon } => Position::Geographic {
                lat: self.degrees(lat, Axis::Latitude)?,
                lon: self.degrees(lon, Axis::Longitude)?,
            },
        })
    }
}
