//! The Lagrangian bound of a set of prices. Every bound and cut that the solver reports comes from here.
//!
//! For any price `λ ≥ 0` on each cell and any bonus `μ` on each limited site, no deployment beats
//!
//! ```text
//!   Σ_cells Σ_k max(0, w·share_k − λ)  −  Σ_sites μ·(required if μ > 0, else capacity)
//!     +  Σ_groups vessels · max_columns (λ summed over the column's cells + μ of its site)
//! ```
//!
//! and each vessel lowers that by its column's *shortfall* from the best of its group. Cell prices
//! are rounded to integers first, so their sums are exact; a margin covers the float sums.

use super::sites::LimitedColumns;
use crate::cover::kernel::{from_fixed, prefix_sums, to_fixed};
use crate::cover::{Columns, Core, Group, Layout};
use crate::parallel;

/// The share of a sum's terms that covers its rounding, and the scorer's.
const MARGIN: f64 = 1e-12;
/// Below this many columns, starting threads costs more than it saves.
const PARALLEL_COLUMNS: usize = 8192;

/// A bound in scaled units, and what it says of each group and column.
#[derive(Clone, Debug)]
pub(crate) struct Pricing {
    pub bound: f64,
    /// The part of the bound that does not depend on how many vessels each group has.
    pub constant: f64,
    /// For each group, what one vessel adds at most; 0 for groups that were not priced.
    pub slopes: Vec<f64>,
    /// For each column, its price with its site's bonus.
    pub prices: Vec<f64>,
    bonuses: Vec<f64>,
    prefix: Vec<i64>,
}

/// What is priced: columns in groups, with the scenario's rewards and site limits.
pub(crate) struct Problem<'a, C> {
    pub layout: &'a Layout,
    pub columns: &'a C,
    pub groups: &'a [Group],
    pub limited: LimitedColumns,
    pub threads: usize,
}

impl<'a, C: Columns> Problem<'a, C> {
    pub fn new(layout: &'a Layout, columns: &'a C, groups: &'a [Group], threads: usize) -> Self {
        let threads = if columns.column_count() < PARALLEL_COLUMNS { 1 } else { threads };
        Self {
            layout,
            columns,
            groups,
            limited: LimitedColumns::new(layout, columns, groups),
            threads,
        }
    }

    /// A core of the columns that `keep` accepts, given their group and index. Groups with no vessels are left out.
    pub fn core(&self, keep: impl Fn(usize, usize) -> bool) -> Core {
        let keep = &keep;
        let groups = self.groups.iter().enumerate().filter(|(_, group)| group.vessels > 0);
        Core::new(
            self.columns,
            groups.map(|(index, group)| {
                (
                    group.vessels,
                    group
                        .columns
                        .clone()
                        .filter(move |&column| keep(index, column))
                        .map(|column| column as u32),
                )
            }),
        )
    }

    /// The bound of these cell levels. `bonuses` are a first guess, which it improves on.
    pub fn price(&self, levels: &[f64], bonuses: &[f64]) -> Pricing {
        let (rewards, weights) = (&self.layout.rewards, self.columns.weights());
        let (mut surplus, mut magnitude) = (0.0, 0.0);
        let cell_prices: Vec<i64> = (weights.iter().zip(levels))
            .map(|(&weight, &level)| {
                // Rounding up leaves an uncovered cell no surplus at all.
                let exact = weight * rewards.price(level);
                let price = to_fixed(exact) + i64::from(from_fixed(to_fixed(exact)) < exact);
                let earners = rewards.earners(weight, from_fixed(price), level);
                let earned = weight * rewards.total(earners);
                surplus += earned - earners as f64 * from_fixed(price);
                magnitude += earned;
                price
            })
            .collect();
        let mut prefix = vec![0; weights.len() + 1];
        prefix_sums(&cell_prices, &mut prefix);
        let mut prices = vec![0.0; self.columns.column_count()];
        self.price_groups(&prefix, &mut prices, |group| group.vessels > 0);

        let bonuses = self.best_bonuses(&prices, bonuses);
        let mut constant = surplus;
        for (limit, &bonus) in self.layout.limits.iter().zip(&bonuses) {
            let charge =
                bonus * f64::from(if bonus >= 0.0 { limit.required } else { limit.capacity });
            constant -= charge;
            magnitude += charge.abs();
        }
        let terms = self.layout.weights().len() + self.layout.limits.len() + rewards.depth();
        constant += magnitude * (MARGIN + terms as f64 * f64::EPSILON);
        for &(limit, _, column) in &self.limited.entries {
            prices[column as usize] += bonuses[limit as usize];
        }
        let slopes: Vec<f64> = (self.groups.iter())
            .map(|group| if group.vessels > 0 { self.slope(&prices, group) } else { 0.0 })
            .collect();
        let bound = (self.groups.iter().zip(&slopes))
            .fold(constant, |sum, (group, slope)| sum + slope * f64::from(group.vessels));
        Pricing { bound, constant, slopes, prices, bonuses, prefix }
    }

    /// Prices the groups that have no vessels too, so that the bound holds for any fleet.
    pub fn price_absent(&self, pricing: &mut Pricing) {
        self.price_groups(&pricing.prefix, &mut pricing.prices, |group| group.vessels == 0);
        for (group, slope) in
            self.groups.iter().zip(&mut pricing.slopes).filter(|(group, _)| group.vessels == 0)
        {
            for column in group.columns.clone() {
                if let Some(limit) = self.layout.limit_of(self.columns.placement(column).site) {
                    pricing.prices[column] += pricing.bonuses[limit];
                }
            }
            *slope = self.slope(&pricing.prices, group);
        }
    }

    fn slope(&self, prices: &[f64], group: &Group) -> f64 {
        if group.columns.is_empty() {
            return 0.0;
        }
        let best = largest(&prices[group.columns.clone()]);
        // Merging cells added up their weights, and so rounded them.
        best + best.abs() * (MARGIN + self.layout.weights().len() as f64 * f64::EPSILON)
    }

    fn price_groups(
        &self,
        prefix: &[i64],
        mut prices: &mut [f64],
        wanted: impl Fn(&Group) -> bool,
    ) {
        let mut jobs = Vec::new();
        for group in self.groups {
            let (own, rest) = prices.split_at_mut(group.columns.len());
            prices = rest;
            if wanted(group) {
                jobs.push((group, own));
            }
        }
        parallel::map(self.threads, jobs, |(group, prices)| {
            let mut sums = vec![0; prices.len()];
            self.columns.price(prefix, group.columns.clone(), &mut sums);
            prices.iter_mut().zip(sums).for_each(|(price, sum)| *price = from_fixed(sum));
        });
    }
}

impl Pricing {
    /// How much each vessel on this column lowers the bound.
    #[inline]
    pub fn shortfall(&self, group: usize, column: usize) -> f64 {
        // Without the margin in the slope, so that the bound keeps it.
        (self.slopes[group] - self.slopes[group].abs() * 1e-8 - self.prices[column]).max(0.0)
    }

    pub fn bonuses(&self) -> &[f64] {
        &self.bonuses
    }
}

pub(super) fn largest(values: &[f64]) -> f64 {
    let mut lanes = [f64::NEG_INFINITY; 4];
    let (chunks, rest) = values.as_chunks::<4>();
    for chunk in chunks {
        lanes =
            std::array::from_fn(
                |lane| if chunk[lane] > lanes[lane] { chunk[lane] } else { lanes[lane] },
            );
    }
    lanes.iter().chain(rest).fold(f64::NEG_INFINITY, |best, &value| best.max(value))
}
