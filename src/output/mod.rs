//! Everything that the user reads. Data goes to standard output; the rest to standard error.

mod terminal;

#[allow(unused_imports)]
pub(crate) use terminal::note;
pub(crate) use terminal::{be_quiet, error, printable, stderr_line, stdout};
