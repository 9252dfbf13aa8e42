//! Streams the features of a GeoJSON file, so that only one is in memory at a time.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;

use encoding_rs::Encoding;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::fault::{Fault, Location};
use crate::files::Source;
use crate::text;

pub(crate) struct Feature {
    /// Its place in the file, from 1.
    pub number: u64,
    pub line: u64,
    pub json: Value,
}

impl Feature {
    /// Its geometry. A file may also hold a bare geometry, which then stands for a feature.
    pub fn geometry(&self) -> &Value {
        self.json.get("geometry").unwrap_or(&self.json)
    }
}

type Visit<'a> = dyn FnMut(&Feature) -> ControlFlow<()> + 'a;

/// Visits each feature of a collection, or of a file with one feature after another.
pub(crate) fn scan(
    source: &Source,
    encoding: &'static Encoding,
    visit: &mut Visit,
) -> Result<(), Fault> {
    let line = Cell::new(1);
    let input = Counted { input: BufReader::new(text::reader(source, encoding)?), line: &line };
    let mut json = serde_json::Deserializer::from_reader(input);
    let mut scanner = Scanner { visit, line: &line, count: 0, stopped: false };
    loop {
        match json.deserialize_map(&mut scanner) {
            Ok(()) if json.end().is_ok() => return Ok(()),
            Ok(()) => {}
            Err(_) if scanner.stopped => return Ok(()),
            Err(error) => {
                let at = Location::cell(&source.name, error.line() as u64, error.column().max(1));
                let message = error.to_string();
                let why = message.rsplit_once(" at line ").map_or(&*message, |(why, _)| why);
                let advice = if why.contains("unicode") { "; save it as UTF-8" } else { "" };
                return Err(at.fault(format!("this is not valid GeoJSON: {why}{advice}")));
            }
        }
    }
}

/// Counts the lines that the parser, which takes a byte at a time, has seen.
struct Counted<'a, R> {
    input: BufReader<R>,
    line: &'a Cell<u64>,
}

impl<R: Read> Read for Counted<'_, R> {
    #[inline]
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let (Some(&byte), Some(slot)) = (self.input.fill_buf()?.first(), out.first_mut()) else {
            return Ok(0);
        };
        *slot = byte;
        self.input.consume(1);
        self.line.set(self.line.get() + u64::from(byte == b'\n'));
        Ok(1)
    }
}

struct Scanner<'a, 'v> {
    visit: &'a mut Visit<'v>,
    line: &'a Cell<u64>,
    count: u64,
    stopped: bool,
}

impl Scanner<'_, '_> {
    fn emit<E: de::Error>(&mut self, line: u64, json: Value) -> Result<(), E> {
        if !json.get("type").is_some_and(Value::is_string) {
            return Err(E::custom(
                "expected a FeatureCollection, a Feature or a geometry, with its \"type\"",
            ));
        }
        self.count += 1;
        self.stopped = (self.visit)(&Feature { number: self.count, line, json }).is_break();
        if self.stopped { Err(E::custom("stopped")) } else { Ok(()) }
    }
}

impl<'de> Visitor<'de> for &mut Scanner<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a FeatureCollection with a list of features")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (line, mut others, mut is_collection) = (self.line.get(), Map::new(), false);
        while let Some(key) = members.next_key::<String>()? {
            if key == "features" {
                is_collection = true;
                members.next_value_seed(Features(self))?;
            } else {
                others.insert(key, members.next_value()?);
            }
        }
        if is_collection { Ok(()) } else { self.emit(line, others.into()) }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut features: A) -> Result<(), A::Error> {
        while features.next_element_seed(NextFeature(self))?.is_some() {}
        Ok(())
    }
}

struct Features<'s, 'a, 'v>(&'s mut Scanner<'a, 'v>);

impl<'de> DeserializeSeed<'de> for Features<'_, '_, '_> {
    type Value = ();
    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_seq(self.0)
    }
}

struct NextFeature<'s, 'a, 'v>(&'s mut Scanner<'a, 'v>);

impl<'de> DeserializeSeed<'de> for NextFeature<'_, '_, '_> {
    type Value = ();
    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        let line = self.0.line.get();
        self.0.emit(line, Value::deserialize(json)?)
    }
}
