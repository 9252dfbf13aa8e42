//! Typed access to a table of the scenario file. A key that nobody asks for is a fault.

use std::cell::RefCell;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use fleetsweep_shared::limits::MAX_NUMBER;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::fault::{Faults, Located, Location};
use crate::words::{grouped, quoted, suggestion};

/// The scenario file's text, to turn offsets into lines and columns.
pub(super) struct Document<'a> {
    pub faults: &'a Faults,
    file: Arc<str>,
    text: &'a str,
    line_starts: Vec<usize>,
}

impl<'a> Document<'a> {
    pub fn new(file: &Arc<str>, text: &'a str, faults: &'a Faults) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        Self {
            faults,
            file: file.clone(),
            text,
            line_starts: [0].into_iter().chain(breaks).collect(),
        }
    }

    pub fn locate(&self, span: Range<usize>) -> Location {
        let line = self.line_starts.partition_point(|&start| start <= span.start);
        let before = self.line_starts[line - 1]..span.start;
        // Counting characters along a very long line for each of its values would be quadratic.
        let letters = self.text.get(before.clone()).filter(|text| text.len() < 1000);
        let column = letters.map_or(before.len(), |text| text.chars().count());
        Location::cell(&self.file, line as u64, column + 1)
    }
}

/// A value of the scenario file. Asking for the wrong type notes a fault and gives `None`.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    document: &'a Document<'a>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub fn at(self) -> Location {
        self.document.locate(self.value.span())
    }

    /// Notes that the value is not what it should be.
    pub fn expected<T>(self, what: &str) -> Option<T> {
        let written = self.document.text.get(self.value.span()).unwrap_or_default();
        let found = match self.value.get_ref() {
            DeValue::String(text) => format!("the text {}", quoted(text)),
            DeValue::Table(_) => "a table".into(),
            DeValue::Array(_) if written.len() > 60 || written.contains('\n') => "a list".into(),
            _ => written.chars().take(60).collect(),
        };
        self.document.faults.add(&self.at(), format!("{} is {found}; it must be {what}", self.key));
        None
    }

    pub fn located<T>(self, read: impl FnOnce(Self) -> Option<T>) -> Option<Located<T>> {
        Some(Located { value: read(self)?, at: self.at() })
    }

    pub fn text(self) -> Option<String> {
        match self.value.get_ref() {
            DeValue::String(text) if !text.trim().is_empty() => Some(text.trim().into()),
            _ => self.expected("some text in quotes"),
        }
    }

    /// Text, or a whole number as it was written: ids are often row numbers.
    pub fn id(self) -> Option<String> {
        match self.value.get_ref() {
            DeValue::Integer(number) => Some(number.to_string()),
            _ => self.text(),
        }
    }

    fn as_number(self) -> Option<f64> {
        match self.value.get_ref() {
            DeValue::Float(number) => number.as_str().parse().ok(),
            DeValue::Integer(number) => {
                i128::from_str_radix(number.as_str(), number.radix()).ok().map(|whole| whole as f64)
            }
            _ => None,
        }
    }

    pub fn number_if(self, holds: impl Fn(f64) -> bool, what: &str) -> Option<f64> {
        self.as_number().filter(|&number| holds(number)).or_else(|| self.expected(what))
    }

    /// A weight, cost, distance, speed or time.
    pub fn amount(self) -> Option<f64> {
        self.number_if(|number| (0.0..=MAX_NUMBER).contains(&number), "a number from 0 to 1e15")
    }

    pub fn positive(self) -> Option<f64> {
        self.number_if(
            |number| number > 0.0 && number <= MAX_NUMBER,
            "a number above 0, up to 1e15",
        )
    }

    pub fn count(self, allowed: RangeInclusive<u32>) -> Option<u32> {
        let (least, most) = allowed.into_inner();
        let fits =
            |number: f64| number.fract() == 0.0 && (least.into()..=most.into()).contains(&number);
        let what = format!("a whole number from {least} to {}", grouped(most));
        self.number_if(fits, &what).map(|number| number as u32)
    }

    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Option<T> {
        let text = self.text()?;
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&text));
        if found.is_none() {
            let advice = suggestion(&text, choices.iter().map(|&(name, _)| name));
            let message = format!("{} cannot be {}; {advice}", self.key, quoted(&text));
            self.document.faults.add(&self.at(), message);
        }
        found.map(|&(_, choice)| choice)
    }

    pub fn items(self, what: &str) -> Option<Vec<Self>> {
        match self.value.get_ref() {
            DeValue::Array(items) => {
                Some(items.iter().map(|value| Self { value, ..self }).collect())
            }
            _ => self.expected(what),
        }
    }

    /// Reads a table with `read`, and then refuses the keys that it did not ask for.
    pub fn section<T>(self, read: impl FnOnce(&Section<'a>) -> Option<T>) -> Option<T> {
        match self.value.get_ref() {
            DeValue::Table(table) => Section::read(self.document, self.key, table, self.at(), read),
            _ => self.expected("a table of keys"),
        }
    }
}

/// A table of the scenario file.
pub(super) struct Section<'a> {
    pub at: Location,
    document: &'a Document<'a>,
    name: &'a str,
    table: &'a DeTable<'a>,
    known: RefCell<Vec<&'static str>>,
    refused: RefCell<Vec<&'static str>>,
}

impl<'a> Section<'a> {
    pub fn read<T>(
        document: &'a Document<'a>,
        name: &'a str,
        table: &'a DeTable<'a>,
        at: Location,
        read: impl FnOnce(&Self) -> Option<T>,
    ) -> Option<T> {
        let (known, refused) = Default::default();
        let section = Self { at, document, name, table, known, refused };
        let value = read(&section);
        let (known, refused) = (section.known.take(), section.refused.take());
        for key in table.keys().take_while(|_| !document.faults.is_full()) {
            let word: &str = key.get_ref();
            let message = if refused.contains(&word) {
                format!("{} is not supported in this version; remove it", quoted(word))
            } else if !known.contains(&word) {
                let advice = suggestion(word, known.iter().copied());
                format!("{} is not a key of {name}; {advice}", quoted(word))
            } else {
                continue;
            };
            document.faults.add(&document.locate(key.span()), message);
        }
        value
    }

    pub fn get(&self, key: &'static str) -> Option<Value<'a>> {
        if !self.known.borrow().contains(&key) {
            self.known.borrow_mut().push(key);
        }
        self.table.get(key).map(|value| Value { document: self.document, key, value })
    }

    pub fn has(&self, key: &'static str) -> bool {
        self.get(key).is_some()
    }

    pub fn require(&self, key: &'static str) -> Option<Value<'a>> {
        self.get(key).or_else(|| self.fault(format!("{} needs the key {}", self.name, quoted(key))))
    }

    /// Names keys of the model that this version cannot honour.
    pub fn refuse(&self, keys: &[&'static str]) {
        self.refused.borrow_mut().extend(keys);
    }

    /// Reads each table of a list such as `[[vessel]]`, and leaves out the faulty ones.
    pub fn each<T>(&self, key: &'static str, read: impl Fn(&Self) -> Option<T>) -> Vec<T> {
        let what = format!("a list of tables, each headed with double brackets as in [[{key}]]");
        let items = self.get(key).and_then(|list| list.items(&what)).unwrap_or_default();
        items.into_iter().filter_map(|item| item.section(&read)).collect()
    }

    pub fn fault<T>(&self, message: impl Into<String>) -> Option<T> {
        self.document.faults.add(&self.at, message);
        None
    }
}
