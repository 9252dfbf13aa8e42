//! Splits delimited text into rows, each with the line on which it starts.
//!
//! The `csv` crate would miscount lines after CRLF and empty lines, miss a quote that follows a
//! space, and let an unclosed quote swallow the rest of the file without a word.

use std::io::{BufRead, BufReader, Read};

use super::row::Row;
use crate::limits::MAX_ROW_BYTES;

pub(super) struct Delimited<R> {
    input: BufReader<R>,
    delimiter: u8,
    /// The row's cells, back to back, and where each ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    line: u64,
    after_return: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Nothing but spaces has been seen of the cell.
    Start,
    Bare,
    Quoted,
    /// After a quote that either closes the cell or is the first of a pair.
    Closing,
}

impl<R: Read> Delimited<R> {
    pub fn new(input: R, delimiter: u8) -> Self {
        let input = BufReader::with_capacity(1 << 15, input);
        Self { input, delimiter, bytes: Vec::new(), ends: Vec::new(), line: 1, after_return: false }
    }

    /// Fills `row`, or says that there are no more. After an error, `row.line` is its place.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, String> {
        row.clear(self.line);
        self.bytes.clear();
        self.ends.clear();
        let (mut state, mut ended, mut length) = (State::Start, false, 0);
        while !ended {
            let input = self.input.fill_buf().map_err(|error| error.to_string())?;
            if input.is_empty() {
                if state == State::Quoted {
                    return Err("a quote (\") opens in this row and never closes".into());
                } else if self.bytes.is_empty() && self.ends.is_empty() {
                    return Ok(false);
                }
                break;
            }
            let mut used = 0;
            while used < input.len() && !ended {
                let byte = input[used];
                used += 1;
                if std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n' {
                    continue;
                }
                let is_break = byte == b'\n' || byte == b'\r';
                self.line += u64::from(is_break);
                match (state, byte) {
                    (State::Quoted, b'"') => state = State::Closing,
                    (State::Quoted, _) => self.bytes.push(if is_break { b'\n' } else { byte }),
                    _ if is_break => ended = true,
                    _ if byte == self.delimiter => {
                        self.ends.push(self.bytes.len());
                        state = State::Start;
                    }
                    (State::Start, b' ' | b'\t') => {}
                    (State::Start, b'"') => state = State::Quoted,
                    (State::Closing, b'"') => {
                        self.bytes.push(byte);
                        state = State::Quoted;
                    }
                    _ => {
                        let stops =
                            |&next: &u8| next == self.delimiter || next == b'\n' || next == b'\r';
                        let rest = &input[used..];
                        let run = rest.iter().position(stops).unwrap_or(rest.len());
                        self.bytes.extend_from_slice(&input[used - 1..used + run]);
                        (used, state) = (used + run, State::Bare);
                    }
                }
            }
            self.input.consume(used);
            length += used;
            if length > MAX_ROW_BYTES {
                let limit = MAX_ROW_BYTES >> 20;
                return Err(format!(
                    "the row is past the limit of {limit} MiB; is a quote (\") left open?"
                ));
            }
        }
        self.ends.push(self.bytes.len());
        row.decode(&self.bytes, &self.ends);
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Result<Vec<String>, (u64, String)> {
        let (mut input, mut row, mut all) =
            (Delimited::new(text.as_bytes(), b','), Row::default(), vec![]);
        while input.read(&mut row).map_err(|why| (row.line, why))? {
            all.push(format!("{}:{}", row.line, row.cells().collect::<Vec<_>>().join("|")));
        }
        Ok(all)
    }

    #[test]
    fn counts_lines_of_every_kind() {
        assert_eq!(
            rows("a\r\n\r\n\"b\r\nc\"\rd\ne").unwrap(),
            ["1:a", "2:", "3:b\nc", "5:d", "6:e"]
        );
    }

    #[test]
    fn quotes_count_only_at_the_start_of_a_cell() {
        assert_eq!(rows(r#"a, "b, ""c""" ,68°48'30"N,"#).unwrap(), [r#"1:a|b, "c"|68°48'30"N|"#]);
    }

    #[test]
    fn an_open_quote_is_placed() {
        assert_eq!(rows("a\nb,\"c\nd\n").unwrap_err().0, 2);
    }
}
