//! The frontier: the fleets that no other matches or beats on both cost and objective.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::{Cost, Fleet, Sense};

/// What the objective is traded against.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ParetoAxis {
    /// The fleet's cost.
    #[default]
    Cost,
    /// The number of vessels.
    Vessels,
}

/// A solved fleet's place in the trade space.
#[derive(Clone, Debug, PartialEq)]
pub struct ParetoPoint {
    /// The fleet.
    pub fleet: Fleet,
    /// What it costs.
    pub cost: Cost,
    /// What its deployment scores.
    pub objective: f64,
}

/// A Pareto set that is kept up as points arrive. Their order does not matter.
///
/// Of fleets tied on both axes, the one with fewer vessels stays (by vessels, the cheaper one),
/// and then the lexicographically smaller.
#[derive(Clone, Debug, PartialEq)]
pub struct ParetoSet {
    axis: ParetoAxis,
    sense: Sense,
    /// Objectives improve strictly with the key.
    points: BTreeMap<i128, ParetoPoint>,
}

impl ParetoSet {
    /// An empty set.
    pub fn new(axis: ParetoAxis, sense: Sense) -> Self {
        Self { axis, sense, points: BTreeMap::new() }
    }

    /// Adds a point unless another matches or beats it, and drops those that it beats.
    /// Returns whether it was added.
    pub fn insert(&mut self, point: ParetoPoint) -> bool {
        let key = match self.axis {
            ParetoAxis::Cost => point.cost.billionths(),
            ParetoAxis::Vessels => i128::from(point.fleet.vessels()),
        };
        if let Some((&rival_key, rival)) = self.points.range(..=key).next_back() {
            let tie_break = |point: &ParetoPoint| (point.fleet.vessels(), point.cost);
            let standing =
                (self.sense.merit(point.objective).total_cmp(&self.sense.merit(rival.objective)))
                    .then(rival_key.cmp(&key))
                    .then_with(|| tie_break(rival).cmp(&tie_break(&point)))
                    .then_with(|| rival.fleet.cmp(&point.fleet));
            if standing != Ordering::Greater {
                return false;
            }
        }
        while let Some((&beaten, next)) = self.points.range(key..).next()
            && !self.sense.beats(next.objective, point.objective)
        {
            self.points.remove(&beaten);
        }
        self.points.insert(key, point);
        true
    }

    /// The points, cheapest or smallest first.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = &ParetoPoint> + ExactSizeIterator {
        self.points.values()
    }

    /// The point with the best objective.
    pub fn best(&self) -> Option<&ParetoPoint> {
        self.points().next_back()
    }
}
