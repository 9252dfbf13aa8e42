//! When a fleet is settled, and when work on it must stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use fleetsweep_shared::{Guidance, OPTIMAL_GAP, Settings};

use crate::cover::Grain;

/// The bounds that are low enough. All values are in the layout's scaled units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    gap: f64,
    enough: f64,
    pub grain: Grain,
}

impl Goal {
    /// What the user asked for, whatever it takes.
    pub fn required(settings: &Settings, grain: Grain) -> Option<Self> {
        settings.gap.map(|gap| Self::new(gap, 0.0, grain))
    }

    /// What is worth a bounded effort: what the user and the sweep both want, or else proof.
    pub fn wanted(settings: &Settings, guidance: &Guidance, scale: f64, grain: Grain) -> Self {
        let guided = guidance.tolerance.is_some() || guidance.enough.is_some();
        let tolerance = guidance.tolerance.unwrap_or(0.0);
        match settings.gap {
            Some(gap) => Self::new(if guided { gap.min(tolerance) } else { gap }, 0.0, grain),
            None => Self::new(tolerance, guidance.enough.unwrap_or(0.0) * scale, grain),
        }
    }

    fn new(gap: f64, enough: f64, grain: Grain) -> Self {
        // A little inside the gap, so that rounding cannot leave a result just outside it.
        Self { gap: gap.max(OPTIMAL_GAP) - 0.01 * OPTIMAL_GAP, enough, grain }
    }

    /// The highest bound that settles a fleet with this objective.
    pub fn target(&self, objective: f64) -> f64 {
        self.grain.stretch((objective * (1.0 + self.gap)).max(self.enough))
    }
}

/// The caller's deadline and stop flag.
#[derive(Clone, Copy)]
pub(crate) struct Brake<'a> {
    pub deadline: Option<Instant>,
    pub stop: Option<&'a AtomicBool>,
}

impl Brake<'_> {
    pub fn is_on(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
