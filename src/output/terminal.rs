//! The two output streams, and what may be written to a terminal.

use std::borrow::Cow;
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use console::measure_text_width;
use indicatif::MultiProgress;

use crate::logs;

static QUIET: AtomicBool = AtomicBool::new(false);

/// Holds whichever progress bar is showing, so that messages can go above it.
pub(super) static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Standard output, buffered. Unlike `println!`, a closed pipe is an error value and no panic.
pub(crate) fn stdout() -> BufWriter<Stdout> {
    BufWriter::with_capacity(1 << 16, io::stdout())
}

/// The size of a terminal, in characters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Screen {
    pub(super) columns: usize,
    pub(super) rows: usize,
}

impl Screen {
    /// `None` in a pipe or a file.
    pub(super) fn of_stdout() -> Option<Self> {
        let terminal = console::Term::stdout();
        let (rows, columns) = terminal.is_term().then(|| terminal.size())?;
        Some(Self { columns: columns.into(), rows: rows.into() })
    }
}

/// Breaks a paragraph between words to fit the screen, if there is one.
pub(super) fn wrapped(paragraph: &str, screen: Option<Screen>) -> Vec<String> {
    let width = screen.map_or(usize::MAX, |screen| screen.columns.min(100));
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if measure_text_width(line) + measure_text_width(word) < width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// Turns off progress and notes.
pub(crate) fn be_quiet() {
    QUIET.store(true, Ordering::Relaxed);
}

pub(super) fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Tells the user something that is not data, such as what to do next.
pub(crate) fn note(message: impl AsRef<str>) {
    if logs::are_json() {
        tracing::info!("{}", message.as_ref());
    } else if !is_quiet() {
        stderr_line(&printable_lines(message.as_ref()));
    }
}

/// Tells the user why the command failed.
pub(crate) fn error(message: &str) {
    let label = console::style("error:").for_stderr().red().bold();
    stderr_line(&format!("{label} {}", printable_lines(message)));
}

/// Writes a line as it is. If standard error is gone there is nobody left to tell.
pub(crate) fn stderr_line(line: &str) {
    BARS.suspend(|| drop(io::stderr().write_all(format!("{line}\n").as_bytes())));
}

/// The text on one line, with whatever would steer a terminal spelled out, as `\u{1b}`.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(steers) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if steers(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown.into()
}

/// Whether a terminal would obey the character rather than show it: a control code, a line
/// separator or a change of writing direction.
pub(super) fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn printable_lines(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_codes_are_spelled_out() {
        assert_eq!(printable("a\u{1b}[2J\n\u{9b}\u{202e}b"), r"a\u{1b}[2J\n\u{9b}\u{202e}b");
        assert_eq!(printable("Tromsø 港"), "Tromsø 港");
    }
}
