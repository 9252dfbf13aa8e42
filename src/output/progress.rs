//! Progress on standard error: a live line on a terminal, and a plain line now and then in a log.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use fleetsweep_shared::{Design, OPTIMAL_GAP, SweepStatus, relative_gap};
use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::{BARS, is_quiet, note};
use super::{Yardstick, words};
use crate::logs;

const BAR_STEPS: u64 = 1000;

/// A line that is rewritten in place, and cleared when it is dropped.
struct Line {
    bar: Option<ProgressBar>,
    log_every: Duration,
    logged: Mutex<Instant>,
}

impl Line {
    fn start(log_every: Duration) -> Self {
        let live = !is_quiet() && !logs::are_json() && !BARS.is_hidden();
        let bar = live.then(|| BARS.add(ProgressBar::new(BAR_STEPS).with_style(look(false))));
        bar.iter().for_each(|bar| bar.enable_steady_tick(Duration::from_millis(100)));
        Self { bar, log_every, logged: Mutex::new(Instant::now()) }
    }

    /// `done` is the share of the work that is behind us, where that is known.
    fn show(&self, text: String, done: Option<f64>) {
        if let Some(bar) = &self.bar {
            bar.set_style(look(done.is_some()));
            bar.set_position((done.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
            bar.set_message(text);
            return;
        }
        let mut logged = self.logged.lock().unwrap_or_else(PoisonError::into_inner);
        if logged.elapsed() >= self.log_every {
            *logged = Instant::now();
            note(text);
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
            BARS.remove(bar);
        }
    }
}

fn look(with_bar: bool) -> ProgressStyle {
    let template = match with_bar {
        true => "{bar:12.cyan/dim} {wide_msg}",
        false => "{spinner:.cyan} {elapsed} {wide_msg}",
    };
    let style = ProgressStyle::with_template(template);
    style.unwrap_or_else(|_| ProgressStyle::default_spinner()).progress_chars("━╸─")
}

/// The objective and the bound of one solve, as they close in.
pub(crate) struct SolveProgress<'a> {
    line: Line,
    yardstick: Yardstick<'a>,
}

impl<'a> SolveProgress<'a> {
    pub(crate) fn start(yardstick: Yardstick<'a>) -> Self {
        let line = Line::start(Duration::from_secs(1));
        line.show("solving".into(), None);
        Self { line, yardstick }
    }

    pub(crate) fn update(&self, objective: f64, bound: f64) {
        if !objective.is_finite() {
            return self.line.show("looking for a way to serve all demand".into(), None);
        }
        let mut text = format!("objective {}", self.yardstick.score(objective));
        if bound.is_finite() {
            let gap = words::gap(relative_gap(objective, bound));
            text += &format!(", bound {}, gap {gap}", self.yardstick.bound(bound));
        }
        self.line.show(text, None);
    }
}

/// A sweep's progress bar.
pub(crate) struct SweepProgress(Line);

impl SweepProgress {
    pub(crate) fn start() -> Self {
        let line = Line::start(Duration::from_secs(10));
        line.show("starting".into(), None);
        Self(line)
    }

    pub(crate) fn update(&self, sweep: &SweepStatus) {
        self.0.show(describe(sweep), share_done(sweep));
    }
}

/// A certified sweep halves its gap again and again, so its bar counts halvings from 100%.
fn share_done(sweep: &SweepStatus) -> Option<f64> {
    if let Some(total) = sweep.total {
        return Some(sweep.done() as f64 / total.max(1) as f64);
    }
    let aim = sweep.tolerance?.clamp(OPTIMAL_GAP, 0.5);
    Some(sweep.certified_gap.map_or(0.0, |gap| (gap.ln() / aim.ln()).clamp(0.0, 1.0)))
}

fn describe(sweep: &SweepStatus) -> String {
    let mut parts = vec![match sweep.total {
        Some(total) => {
            format!("{}/{}", words::grouped(sweep.done()), words::counted(total, "fleet"))
        }
        None => words::counted(sweep.done(), "fleet"),
    }];
    if sweep.failed > 0 {
        parts.push(format!("{} failed", words::grouped(sweep.failed)));
    }
    parts.push(words::rate(sweep.rate));
    let left = sweep.time_left.map(|left| left.as_secs_f64().max(1.0));
    parts.extend(left.map(|left| format!("{} left", words::duration(left))));
    if let Some(gap) = sweep.certified_gap.filter(|gap| gap.is_finite()) {
        let aim = sweep.tolerance.map(|aim| format!(" → {}", words::gap(aim)));
        parts.push(format!("certified gap {}{}", words::gap(gap), aim.unwrap_or_default()));
    } else if sweep.design == Design::Frontier && !sweep.objective.has_cuts() {
        parts.push("searching, not certifying".into());
    }
    parts.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_has_rate_time_left_and_the_gap_rounded_up() {
        let mut sweep = SweepStatus::default();
        (sweep.solved, sweep.rate, sweep.time_left) = (1200, 41.3, Some(Duration::from_secs(30)));
        (sweep.certified_gap, sweep.tolerance) = (Some(0.012_01), Some(0.005));
        assert_eq!(describe(&sweep), "1,200 fleets, 41/s, 30 s left, certified gap 1.3% → 0.5%");
    }
}
