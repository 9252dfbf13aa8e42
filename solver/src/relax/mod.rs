//! Stage 2, the bound: cell prices that make the Lagrangian bound nearly as low as the linear relaxation.
//!
//! Few columns matter, so each round takes primal-dual steps on a small working core, and then
//! prices every column once. That gives a valid bound, and the next round's core.

mod pricing;
mod proximal;
mod sites;
mod steps;

pub(crate) use pricing::{Pricing, Problem};
pub(crate) use steps::Point;

use steps::VESSEL;

use crate::cover::kernel::{from_fixed, to_fixed};
use crate::cover::{Columns, Core};

/// A column with fewer vessels than this counts as unused.
pub(crate) const UNUSED: f64 = 1e-3;

/// The length of the steps, and how it is shared between vessels and levels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    length: f64,
    balance: f64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { length: 0.5, balance: 2.0 }
    }
}

impl Pace {
    /// A step is stable while its squared length is at least twice its effect on the other side.
    /// Half of that limit converges faster than the limit itself, where the steps ring.
    fn adapt(&mut self, travelled: f64, interaction: f64) {
        let room = if interaction == 0.0 {
            f64::INFINITY
        } else {
            0.45 * travelled / (2.0 * interaction.abs())
        };
        self.length = (self.length * room.clamp(0.5, 1.08)).clamp(1e-3, 4.0);
    }

    /// Gives the longer steps to the side that had further to go, given the squared distances.
    fn rebalance(&mut self, vessels: f64, levels: f64) {
        if vessels > 0.0 && levels > 0.0 {
            let wanted = 2.0 * (vessels / levels).sqrt();
            self.balance = (self.balance * wanted).sqrt().clamp(0.05, 100.0);
        }
    }
}

/// The state of the search for good prices.
pub(crate) struct Relaxation {
    pub point: Point,
    pub pace: Pace,
    /// The lowest bound so far.
    pub best: Pricing,
    latest: Option<Pricing>,
    /// What the fractional deployment scores, which no bound gets below if it mans the stations.
    pub fractional: f64,
    /// A count of elementary operations, by which effort is measured out.
    pub work: u64,
}

impl Relaxation {
    pub fn new<C: Columns>(problem: &Problem<'_, C>, mut point: Point, pace: Pace) -> Self {
        let best = problem.price(&point.levels, &point.bonuses);
        if point.bonuses.iter().all(|&bonus| bonus == 0.0) {
            point.bonuses.copy_from_slice(best.bonuses());
        }
        Self { point, pace, best, latest: None, fractional: 0.0, work: 0 }
    }

    /// How much further the bound could fall, at most about.
    pub fn slack(&self) -> f64 {
        (self.best.bound - self.fractional).abs()
    }

    /// Takes `steps` steps on a new working core.
    pub fn round<C: Columns>(&mut self, problem: &Problem<'_, C>, steps: usize) {
        let pricing = self.latest.as_ref().unwrap_or(&self.best);
        let core = working_core(problem, pricing, &self.point.vessels);
        let mut point = Point {
            vessels: core.gather(&self.point.vessels),
            levels: core.gather_levels(problem.columns.weights(), &self.point.levels),
            bonuses: std::mem::take(&mut self.point.bonuses),
        };
        steps::take(problem.layout, &core, &mut point, &mut self.pace, steps);
        self.fractional = fractional_score(problem, &core, &point.vessels);
        self.work += (steps
            * (core.table.run_count() + 4 * core.weights().len() + 8 * core.column_count()))
            as u64;
        self.point.vessels.fill(0.0);
        for (&column, &vessels) in core.origins.iter().zip(&point.vessels) {
            self.point.vessels[column as usize] = vessels;
        }
        self.work += 10 * (problem.columns.column_count() + problem.columns.weights().len()) as u64;
        core.scatter_levels(&point.levels, &mut self.point.levels);
        self.point.bonuses = point.bonuses;
        let pricing = problem.price(&self.point.levels, &self.point.bonuses);
        self.latest = if pricing.bound < self.best.bound {
            self.best = pricing;
            None
        } else {
            Some(pricing)
        };
    }
}

/// The columns that hold vessels, those of stations, and the most promising of the rest.
fn working_core<C: Columns>(problem: &Problem<'_, C>, pricing: &Pricing, vessels: &[f64]) -> Core {
    let mut wanted: Vec<bool> = vessels.iter().map(|&vessels| vessels > UNUSED).collect();
    let mut offers = Vec::new();
    for group in problem.groups.iter().filter(|group| group.vessels > 0) {
        let held = wanted[group.columns.clone()].iter().filter(|&&wanted| wanted).count();
        let room = 10 + 3 * group.vessels as usize + held / 3;
        offers.clear();
        offers.extend(
            group
                .columns
                .clone()
                .filter(|&column| !wanted[column])
                .map(|column| (-(pricing.prices[column] as i64), column)),
        );
        if room < offers.len() {
            offers.select_nth_unstable(room);
        }
        offers.iter().take(room).for_each(|&(_, column)| wanted[column] = true);
    }
    problem.limited.on_stations(problem.layout).for_each(|column| wanted[column] = true);
    problem.core(|_, column| wanted[column])
}

fn fractional_score<C: Columns>(problem: &Problem<'_, C>, core: &Core, vessels: &[f64]) -> f64 {
    let rewards = &problem.layout.rewards;
    let mut steps = vec![0; core.weights().len() + 1];
    for (column, &vessels) in vessels.iter().enumerate().filter(|&(_, &vessels)| vessels > 0.0) {
        core.table.spread(column, to_fixed(vessels * VESSEL), &mut steps);
    }
    let mut covering = 0;
    (core.weights().iter().zip(steps))
        .map(|(weight, step)| {
            covering += step;
            let whole = (covering >> 32) as usize;
            weight
                * (rewards.total(whole)
                    + rewards.next_share(whole) * from_fixed(covering & 0xffff_ffff) / VESSEL)
        })
        .sum()
}
