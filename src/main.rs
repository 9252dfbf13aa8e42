//! The `fleetsweep` command.

fn main() {}
