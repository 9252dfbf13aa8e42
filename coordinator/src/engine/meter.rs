//! A rate that follows changes, and is steady whether results take microseconds or hours.

use std::time::{Duration, Instant};

/// The rate is taken over one to two spans, each at least this long and of this many results.
const SPAN: Duration = Duration::from_secs(5);
const SPAN_COUNT: u64 = 50;

pub(super) struct Meter {
    count: u64,
    older: (Instant, u64),
    newer: (Instant, u64),
}

impl Meter {
    pub(super) fn start(now: Instant) -> Self {
        Self { count: 0, older: (now, 0), newer: (now, 0) }
    }

    pub(super) fn add(&mut self, count: u64, now: Instant) {
        self.count += count;
        if self.count - self.newer.1 >= SPAN_COUNT && now - self.newer.0 >= SPAN {
            self.older = std::mem::replace(&mut self.newer, (now, self.count));
        }
    }

    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// Results a second.
    pub(super) fn rate(&self, now: Instant) -> f64 {
        (self.count - self.older.1) as f64 / (now - self.older.0).as_secs_f64().max(1e-3)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_forgets_an_earlier_pace() {
        let start = Instant::now();
        let mut meter = Meter::start(start);
        for second in 1..=60 {
            let count = if second <= 30 { 1000 } else { 20 };
            meter.add(count, start + Duration::from_secs(second));
        }
        assert_eq!(meter.rate(start + Duration::from_secs(60)), 20.0);
    }
}
