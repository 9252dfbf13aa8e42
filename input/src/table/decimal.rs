//! Decides whether `1,234` is a fraction or thousands, from the rest of the table.

use super::number::{Mark, Reading};

/// What the cells of one column have shown.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    point: bool,
    comma: bool,
    /// Whether some number has no mark at all.
    plain: bool,
    /// The mark that a doubtful cell was read with.
    pub assumed: Option<Mark>,
}

impl Evidence {
    #[inline]
    pub fn add(&mut self, reading: Reading) {
        match reading {
            Reading::Marked(_, Mark::Point) => self.point = true,
            Reading::Marked(_, Mark::Comma) => self.comma = true,
            Reading::Plain(_) => self.plain = true,
            Reading::Either { .. } => {}
        }
    }
}

/// The decimal mark for a cell of `column` in which `mark` could be either, if that can be told.
///
/// The column's own cells decide. Failing those, the other columns and the delimiter must agree.
pub(super) fn decide(
    columns: &[Evidence],
    column: usize,
    mark: Mark,
    delimiter: Option<u8>,
) -> Option<Mark> {
    let own = columns[column];
    let (mut point, mut comma) = (own.point, own.comma);
    if !point && !comma {
        point = columns.iter().any(|other| other.point);
        comma = columns.iter().any(|other| other.comma);
        match (delimiter, mark) {
            (Some(b','), Mark::Point) => point = true,
            // Beside 567, "1,234" is thousands; beside nothing but its like, it may have three decimals.
            (Some(b','), Mark::Comma) => point |= own.plain && !comma,
            (Some(b';'), Mark::Comma) => comma = true,
            (Some(b';'), Mark::Point) | (_, Mark::Comma) => {}
            (_, Mark::Point) => point |= !comma,
        }
    }
    (point != comma).then_some(if point { Mark::Point } else { Mark::Comma })
}
