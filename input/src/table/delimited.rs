//! Splits delimited text into rows, each with the line on which it starts.
//!
//! This drives `csv-core` itself because the `csv` crate miscounts lines after CRLF and empty
//! lines, and lets an unclosed quote swallow the rest of the file without a word.

use std::io::{BufRead, BufReader, Read};

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};
use encoding_rs::WINDOWS_1252;

use super::row::Row;
use crate::limits::MAX_ROW_BYTES;

pub(super) struct Delimited<R> {
    /// Whether some row was not UTF-8, and so was read as Windows-1252.
    pub met_legacy_text: bool,
    input: BufReader<R>,
    splitter: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    line: u64,
    after_return: bool,
}

impl<R: Read> Delimited<R> {
    pub fn new(input: R, delimiter: u8) -> Self {
        Self {
            met_legacy_text: false,
            input: BufReader::with_capacity(1 << 15, input),
            splitter: ReaderBuilder::new().delimiter(delimiter).build(),
            bytes: vec![0; 256],
            ends: vec![0; 16],
            line: 1,
            after_return: false,
        }
    }

    /// Fills `row`, or says that there are no more. After an error, `row.line` is its place.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, String> {
        let (mut length, mut cells, mut started) = (0, 0, false);
        row.clear(self.line);
        loop {
            let buffered = self.input.fill_buf().map_err(|error| error.to_string())?;
            let at_end = buffered.is_empty();
            // A last line break ends the last row, unless a quote is still open.
            let input = if at_end { b"\n" } else { buffered };
            let (result, read, written, ended) = self.splitter.read_record(
                input,
                &mut self.bytes[length..],
                &mut self.ends[cells..],
            );
            (length, cells) = (length + written, cells + ended);
            for &byte in &input[..read] {
                if byte == b'\r' || byte == b'\n' {
                    self.line += u64::from(byte == b'\r' || !self.after_return);
                } else if !started {
                    (started, row.line) = (true, self.line);
                }
                self.after_return = byte == b'\r';
            }
            self.input.consume(if at_end { 0 } else { read });
            match result {
                ReadRecordResult::Record => break,
                _ if length + cells >= MAX_ROW_BYTES => {
                    let limit = MAX_ROW_BYTES >> 20;
                    return Err(format!(
                        "the row is past the limit of {limit} MiB; is a quote (\") left open?"
                    ));
                }
                ReadRecordResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                _ if at_end && started => {
                    return Err("a quote (\") opens in this row and never closes".into());
                }
                _ if at_end => return Ok(false),
                _ => {}
            }
        }
        self.decode(length, cells, row);
        Ok(true)
    }

    fn decode(&mut self, length: usize, cells: usize, row: &mut Row) {
        let (bytes, ends) = (&self.bytes[..length], &self.ends[..cells]);
        match str::from_utf8(bytes) {
            Ok(text) if ends.iter().all(|&end| text.is_char_boundary(end)) => row.set(text, ends),
            _ => {
                self.met_legacy_text = true;
                let mut start = 0;
                for &end in ends {
                    row.push(&WINDOWS_1252.decode_without_bom_handling(&bytes[start..end]).0);
                    start = end;
                }
            }
        }
    }
}
