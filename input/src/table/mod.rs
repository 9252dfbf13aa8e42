//! Tables, read a row at a time.

mod delimited;
mod row;

use std::io::Read;

use fleetsweep_shared::limits::{MAX_NUMBER, MAX_VESSELS};

use crate::fault::{Faults, Located, Location};
use crate::files::Source;
use crate::words::{grouped, listed, quoted};
use delimited::Delimited;
use row::Row;

pub(crate) struct Table<'a> {
    source: &'a Source<'a>,
    faults: &'a Faults,
    mapped: &'a [(&'static str, Located<String>)],
    rows: Delimited<Box<dyn Read + 'a>>,
    header: Row,
    row: Row,
}

impl<'a> Table<'a> {
    pub fn open(
        source: &'a Source<'a>,
        mapped: &'a [(&'static str, Located<String>)],
        faults: &'a Faults,
    ) -> Option<Self> {
        faults.keep(source.check_size(crate::limits::MAX_TABLE_BYTES))?;
        let rows = Delimited::new(faults.keep(source.reader())?, b',');
        let mut table =
            Self { source, faults, mapped, rows, header: Row::default(), row: Row::default() };
        table.advance();
        table.header = table.row.clone();
        Some(table)
    }

    pub fn advance(&mut self) -> bool {
        loop {
            let more = self.rows.read(&mut self.row).map_err(|why| self.here().fault(why));
            if self.faults.keep(more) != Some(true) || self.faults.is_full() {
                return false;
            }
            if self.row.width() > 0 {
                return true;
            }
        }
    }

    pub fn headings(&self) -> impl Iterator<Item = &str> + Clone {
        self.header.cells()
    }

    pub fn column(&self, field: &str) -> Option<usize> {
        if let Some((_, heading)) = self.mapped.iter().find(|(name, _)| *name == field) {
            return self
                .headings()
                .position(|it| it == heading.value)
                .or_else(|| self.missing(&heading.value));
        }
        let others: &[&str] = match field {
            "lat" => &["latitude"],
            "lon" => &["long", "lng", "longitude"],
            _ => &[],
        };
        self.headings().position(|it| it == field || others.contains(&it))
    }

    pub fn require(&self, field: &str) -> Option<usize> {
        self.column(field).or_else(|| self.missing(field))
    }

    fn missing(&self, name: &str) -> Option<usize> {
        let message = format!(
            "there is no column {}; the header has {}",
            quoted(name),
            listed(self.headings())
        );
        self.faults.add(&Location::line(&self.source.name, self.header.line), message);
        None
    }

    pub fn here(&self) -> Location {
        Location::line(&self.source.name, self.row.line)
    }

    pub fn fault<T>(&self, column: usize, problem: &str) -> Option<T> {
        let at = Location::cell(&self.source.name, self.row.line, column + 1);
        self.faults.add(&at, format!("column {}: {problem}", quoted(self.header.cell(column))));
        None
    }

    pub fn text(&self, column: usize) -> &str {
        self.row.cell(column)
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        let number = self.text(column).parse::<f64>().ok().filter(|it| it.abs() <= MAX_NUMBER);
        number.or_else(|| {
            self.fault(column, &format!("{} is not a number", quoted(self.text(column))))
        })
    }

    pub fn amount(&self, column: usize) -> Option<f64> {
        let number = self.number(column)?;
        if number < 0.0 { self.fault(column, "it must not be negative") } else { Some(number) }
    }

    pub fn count(&self, column: usize) -> Option<u32> {
        let number = self.amount(column)?;
        if number.fract() != 0.0 || number > MAX_VESSELS.into() {
            return self.fault(
                column,
                &format!("it must be a whole number up to {}", grouped(MAX_VESSELS)),
            );
        }
        Some(number as u32)
    }
}
