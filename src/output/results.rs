//! Any number of results, streamed in any format.

use std::io::{BufWriter, Stdout, Write};

use fleetsweep_shared::FleetResult;

use super::fleet_table::{Figures, FleetTable};
use super::json::{Items, Record};
use super::terminal::Screen;
use super::{Yardstick, geojson, note, sheet, stdout};
use crate::args::Format;
use crate::error::Result;

enum Form<'a> {
    Table(FleetTable<'a>),
    Json(Items),
    Csv,
    Geojson(Items),
}

/// Writes results to standard output as they come.
pub(crate) struct ResultsWriter<'a> {
    out: BufWriter<Stdout>,
    form: Form<'a>,
    yardstick: Yardstick<'a>,
}

impl<'a> ResultsWriter<'a> {
    pub(crate) fn start(format: Format, yardstick: Yardstick<'a>) -> Result<Self> {
        let mut out = stdout();
        let form = match format {
            Format::Table => {
                Form::Table(FleetTable::new(yardstick, Figures::Quality, Screen::of_stdout()))
            }
            Format::Json => Form::Json(Items::default()),
            Format::Csv => {
                sheet::write_row(&mut out, sheet::header(yardstick))?;
                Form::Csv
            }
            Format::Geojson => {
                out.write_all(br#"{"type":"FeatureCollection","features":"#)?;
                Form::Geojson(Items::default())
            }
        };
        Ok(Self { out, form, yardstick })
    }

    pub(crate) fn write(&mut self, result: &FleetResult) -> Result<()> {
        let Self { out, form, yardstick } = self;
        match form {
            Form::Table(table) => table.push(out, result)?,
            Form::Json(items) => items.push(out, &Record::new(*yardstick, result))?,
            Form::Csv => sheet::write_row(out, sheet::row(*yardstick, result))?,
            Form::Geojson(items) => {
                for feature in geojson::features(*yardstick, result) {
                    items.push(out, &feature)?;
                }
            }
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        match self.form {
            Form::Table(mut table) => {
                table.flush(&mut self.out)?;
                self.out.flush()?;
                table.legend().into_iter().for_each(note);
            }
            Form::Json(items) => {
                items.close(&mut self.out)?;
                writeln!(self.out)?;
            }
            Form::Csv => {}
            Form::Geojson(items) => {
                items.close(&mut self.out)?;
                writeln!(self.out, "}}")?;
            }
        }
        Ok(self.out.flush()?)
    }
}

/// Prints results that are already at hand.
pub(super) fn print_all<'a>(
    format: Format,
    yardstick: Yardstick<'_>,
    results: impl IntoIterator<Item = &'a FleetResult>,
) -> Result<()> {
    let mut writer = ResultsWriter::start(format, yardstick)?;
    results.into_iter().try_for_each(|result| writer.write(result))?;
    writer.finish()
}
