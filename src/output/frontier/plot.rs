//! The frontier as a small plot of Braille dots, two across and four down to a character.

use console::{measure_text_width, style, truncate_str};

use crate::output::words;

pub(super) const FEWEST_ROWS: usize = 5;
pub(super) const FEWEST_COLUMNS: usize = 40;

const MARGIN: usize = "utility 100% ".len();
/// The bit of each dot in a Braille character, by column and then from the top.
const DOTS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

/// Draws rising `(position, utility)` steps as exactly `rows` lines, with their axes.
pub(super) fn steps(points: &[(f64, f64)], unit: &str, columns: usize, rows: usize) -> Vec<String> {
    let (width, height) = (columns - MARGIN - 2, rows - 2);
    let ((left, lowest), (right, highest)) = (points[0], points[points.len() - 1]);
    let (bottom, top) = ((lowest * 100.0).floor(), (highest * 100.0).ceil());
    let level = |utility: f64| {
        let down = (top - utility * 100.0) / (top - bottom).max(1.0);
        (down * (height * 4 - 1) as f64).round() as usize
    };

    let mut cells = vec![vec![0; width]; height];
    let mut before = level(lowest);
    for x in 0..width * 2 {
        let position = right - (right - left) * (1.0 - x as f64 / (width * 2 - 1) as f64);
        let reached = points.partition_point(|&(at, _)| at <= position).max(1);
        let now = level(points[reached - 1].1);
        for y in now..=before {
            cells[y / 4][x / 2] |= DOTS[x % 2][y % 4];
        }
        before = now;
    }

    let mut lines: Vec<String> = (cells.iter().enumerate())
        .map(|(row, cells)| {
            let (label, tick) = match row {
                0 => (format!("utility {top:>3}%"), '┤'),
                _ if row == height - 1 => (format!("{bottom}%"), '┤'),
                _ => (String::new(), '│'),
            };
            let dots = |&bits: &u32| char::from_u32(0x2800 + bits).filter(|_| bits > 0);
            let curve: String = cells.iter().map(|bits| dots(bits).unwrap_or(' ')).collect();
            format!("{label:>0$} {tick}{1}", MARGIN - 1, style(curve.trim_end()).cyan())
        })
        .collect();
    lines.push(format!("{:MARGIN$}└{}", "", "─".repeat(width)));
    let (from, to) = (words::grouped(left), words::grouped(right));
    let between = width.saturating_sub(from.len() + to.len());
    let unit = truncate_str(unit, between.saturating_sub(2), "");
    let spare = between.saturating_sub(measure_text_width(&unit));
    let (before, after) = (" ".repeat(spare / 2), " ".repeat(spare - spare / 2));
    lines.push(format!("{:MARGIN$} {from}{before}{unit}{after}{to}", ""));
    lines
}
