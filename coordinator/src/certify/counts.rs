//! The design space as boxes of counts, with costs as whole numbers.

use fleetsweep_shared::limits::MAX_VESSELS;
use fleetsweep_shared::{DesignSpace, Fleet, Scenario, TypeId};

/// A cost, in the largest unit that every type's cost is a whole number of.
pub(super) type Units = i128;

/// The fleets with from `low` to `high` of each type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct CountBox {
    pub low: Vec<u32>,
    pub high: Vec<u32>,
}

pub(super) struct Space {
    pub whole: CountBox,
    pub costs: Vec<Units>,
    /// The budget, or else the cost of the largest fleet.
    pub most_cost: Units,
    pub least_vessels: u64,
    pub most_vessels: u64,
    /// Pairs of types where the first costs no more than the second, and reaches as far on all its missions.
    dominations: Vec<(usize, usize)>,
}

impl Space {
    pub fn new(scenario: &Scenario, limits: DesignSpace) -> Self {
        let types = &scenario.types;
        let unit = types.iter().map(|vessel| vessel.cost.billionths()).fold(0, gcd).max(1);
        let costs: Vec<Units> =
            types.iter().map(|vessel| vessel.cost.billionths() / unit).collect();
        let whole = CountBox {
            low: types.iter().map(|vessel| vessel.min).collect(),
            high: types.iter().map(|vessel| vessel.max).collect(),
        };
        let is_as_good = |a: usize, b: usize| {
            let reach = |vessel: usize, mission| scenario.reach(TypeId::new(vessel), mission);
            costs[a] <= costs[b]
                && scenario.mission_ids().all(|mission| reach(a, mission) >= reach(b, mission))
        };
        let pairs = (0..types.len()).flat_map(|a| (0..types.len()).map(move |b| (a, b)));
        // Of two types that are alike the later wins, which gives the lexicographically smaller fleet.
        let dominations =
            pairs.filter(|&(a, b)| is_as_good(a, b) && (a > b || !is_as_good(b, a))).collect();
        let largest = cost_of(&costs, &whole.high);
        let vessel_limits = [limits.max_vessels.map(u64::from), scenario.total_capacity()];
        Self {
            most_cost: limits
                .max_cost
                .map_or(largest, |budget| largest.min(budget.billionths() / unit)),
            least_vessels: scenario.required_vessels(),
            most_vessels: vessel_limits
                .into_iter()
                .flatten()
                .fold(u64::from(MAX_VESSELS), u64::min),
            whole,
            costs,
            dominations,
        }
    }

    pub fn cost(&self, counts: &[u32]) -> Units {
        cost_of(&self.costs, counts)
    }

    /// Whether the fleet is within the budget and the number of vessels, and so can be deployed.
    pub fn admits(&self, fleet: &Fleet) -> bool {
        self.cost(fleet.counts()) <= self.most_cost
            && (self.least_vessels..=self.most_vessels).contains(&fleet.vessels())
    }

    /// Narrows a box to the fleets that could not swap a vessel for one of a dominating type.
    /// Such a swap costs no more and scores no less, so it only widens the gap.
    pub fn drop_dominated(&self, counts: &mut CountBox) {
        for &(better, worse) in &self.dominations {
            if counts.high[better] < self.whole.high[better] {
                counts.high[worse] = counts.high[worse].min(self.whole.low[worse]);
            }
            if counts.low[worse] > self.whole.low[worse] {
                counts.low[better] = self.whole.high[better];
            }
        }
    }
}

impl CountBox {
    pub fn is_empty(&self) -> bool {
        self.low.iter().zip(&self.high).any(|(low, high)| low > high)
    }

    /// The parts with at most `count` of a type, and with more.
    pub fn split(self, vessel: usize, count: u32) -> [Self; 2] {
        let (mut fewer, mut more) = (self.clone(), self);
        (fewer.high[vessel], more.low[vessel]) = (count, count + 1);
        [fewer, more]
    }
}

fn cost_of(costs: &[Units], counts: &[u32]) -> Units {
    costs.iter().zip(counts).map(|(cost, &count)| cost * Units::from(count)).sum()
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
