//! What the first, second, … vessel in reach of a cell earns, and the prices between.
//!
//! A cell's price is held as a *level* `u`: at a whole number `k` the price is what vessel `k + 1`
//! earns, and between whole numbers it falls linearly. Levels are free of the weights' scale.

use fleetsweep_shared::Reward;
use fleetsweep_shared::limits::MAX_VESSELS;

#[derive(Debug)]
pub(crate) struct Rewards {
    /// For each count of vessels in reach: the share that the next earns, and how much less the
    /// one after it does. The last entry, for a full cell, is zero.
    steps: Vec<[f64; 2]>,
    /// The shares that `k` vessels earn together.
    totals: Vec<f64>,
}

impl Rewards {
    pub fn new(reward: Reward) -> Self {
        let shares: Vec<f64> = reward.shares().take(MAX_VESSELS as usize).chain([0.0]).collect();
        let steps = (0..shares.len())
            .map(|k| [shares[k], shares[k] - shares.get(k + 1).unwrap_or(&0.0)])
            .collect();
        let totals = shares
            .iter()
            .scan(0.0, |total, share| Some(std::mem::replace(total, *total + share)))
            .collect();
        Self { steps, totals }
    }

    /// How many vessels earn anything in one cell.
    pub fn depth(&self) -> usize {
        self.steps.len() - 1
    }

    pub fn steps(&self) -> &[[f64; 2]] {
        &self.steps
    }

    /// The share that one more vessel earns, with `count` in reach.
    #[inline]
    pub fn next_share(&self, count: usize) -> f64 {
        self.steps[count.min(self.depth())][0]
    }

    /// The shares that `count` vessels earn together.
    #[inline]
    pub fn total(&self, count: usize) -> f64 {
        self.totals[count.min(self.depth())]
    }

    /// The price at a level, as a share of the cell's weight.
    #[inline]
    pub fn price(&self, level: f64) -> f64 {
        let whole = (level as u32).min(self.depth() as u32);
        let [share, fall] = self.steps[whole as usize];
        (share - fall * (level - f64::from(whole))).max(0.0)
    }

    /// How fast the price falls at a level; for a full cell, just before it.
    #[inline]
    pub fn fall(&self, level: f64) -> f64 {
        self.steps[(level as u32 as usize).min(self.depth() - 1)][1]
    }

    /// How many vessels earn more than `price` in a cell of this weight. `level` is a first guess.
    #[inline]
    pub fn earners(&self, weight: f64, price: f64, level: f64) -> usize {
        let mut count = (level as u32 as usize).min(self.depth());
        while count > 0 && weight * self.steps[count - 1][0] < price {
            count -= 1;
        }
        while weight * self.steps[count][0] > price {
            count += 1;
        }
        count
    }
}
