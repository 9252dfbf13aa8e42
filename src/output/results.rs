//! Any number of results, streamed in any format.

use std::io::{BufWriter, Stdout, Write};

use fleetsweep_shared::{FleetResult, Scorer};

use super::fleet_table::{Figures, FleetTable};
use super::json::{Items, Record};
use super::terminal::Screen;
use super::{geojson, note, sheet, stdout};
use crate::args::Format;
use crate::error::Result;

enum Form {
    Table(FleetTable),
    Json(Items),
    Csv,
    Geojson(Items),
}

/// Writes results to standard output as they come.
pub(crate) struct ResultsWriter<'a> {
    out: BufWriter<Stdout>,
    form: Form,
    scorer: &'a Scorer,
    best: Option<f64>,
}

impl<'a> ResultsWriter<'a> {
    /// `best` is the sweep's best objective, which utility is a share of.
    pub(crate) fn start(format: Format, scorer: &'a Scorer, best: Option<f64>) -> Result<Self> {
        let (mut out, scenario) = (stdout(), scorer.scenario());
        let form = match format {
            Format::Table => {
                Form::Table(FleetTable::new(scenario, Figures::Quality, best, Screen::of_stdout()))
            }
            Format::Json => Form::Json(Items::default()),
            Format::Csv => {
                sheet::write_row(&mut out, sheet::header(scenario))?;
                Form::Csv
            }
            Format::Geojson => {
                out.write_all(br#"{"type":"FeatureCollection","features":"#)?;
                Form::Geojson(Items::default())
            }
        };
        Ok(Self { out, form, scorer, best })
    }

    pub(crate) fn write(&mut self, result: &FleetResult) -> Result<()> {
        let Self { out, form, scorer, best } = self;
        match form {
            Form::Table(table) => table.push(out, scorer, result)?,
            Form::Json(items) => items.push(out, &Record::new(scorer, result, *best))?,
            Form::Csv => sheet::write_row(out, sheet::row(scorer, result, *best))?,
            Form::Geojson(items) => {
                for feature in geojson::features(scorer, result) {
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
                table.legend(self.scorer.scenario()).into_iter().for_each(note);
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
    scorer: &Scorer,
    best: Option<f64>,
    results: impl IntoIterator<Item = &'a FleetResult>,
) -> Result<()> {
    let mut writer = ResultsWriter::start(format, scorer, best)?;
    results.into_iter().try_for_each(|result| writer.write(result))?;
    writer.finish()
}
