//! The design space: every fleet that a sweep may choose.

use crate::{Cost, Fleet, Scenario};

/// The fleets from `min` to `max` of each type, narrowed by a budget or a number of vessels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DesignSpace {
    /// No fleet costs more than this.
    pub max_cost: Option<Cost>,
    /// No fleet has more vessels than this.
    pub max_vessels: Option<u32>,
}

impl DesignSpace {
    /// Whether the fleet is within the types' `min` and `max`, and within both limits.
    pub fn contains(&self, scenario: &Scenario, fleet: &Fleet) -> bool {
        let mut counts = scenario.types.iter().zip(fleet.counts());
        counts.all(|(vessel, count)| (vessel.min..=vessel.max).contains(count))
            && self.admits(scenario.cost(fleet), fleet.vessels())
    }

    /// Whether a fleet of this cost and size is within both limits.
    pub fn admits(&self, cost: Cost, vessels: u64) -> bool {
        self.max_cost.is_none_or(|most| cost <= most)
            && self.max_vessels.is_none_or(|most| vessels <= u64::from(most))
    }
}

impl Scenario {
    /// How many fleets lie from `min` to `max` of each type; `None` past 2¹²⁸.
    pub fn fleet_count(&self) -> Option<u128> {
        self.types.iter().try_fold(1_u128, |count, vessel| {
            count.checked_mul(u128::from(vessel.max - vessel.min) + 1)
        })
    }
}
