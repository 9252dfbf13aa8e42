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

use crate::cover::kernel::{from_fixed, prefix_sums, to_fixed};
use crate::cover::{Columns, Core, Group, Layout, SiteLimit};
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

/// The columns on limited sites, by site.
pub(crate) struct LimitedColumns {
    /// `(limit, group, column)`, ascending.
    entries: Vec<(u32, u32, u32)>,
}

impl LimitedColumns {
    pub fn new(layout: &Layout, columns: &impl Columns, groups: &[Group]) -> Self {
        let mut entries = Vec::new();
        for (index, group) in groups
            .iter()
            .enumerate()
            .filter(|(_, group)| group.vessels > 0 && !layout.limits.is_empty())
        {
            for column in group.columns.clone() {
                if let Some(limit) = layout.limit_of(columns.placement(column).site) {
                    entries.push((limit as u32, index as u32, column as u32));
                }
            }
        }
        entries.sort_unstable();
        Self { entries }
    }

    /// The columns of stations.
    pub fn on_stations<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = usize> + 'a {
        let is_station = |limit: u32| layout.limits[limit as usize].required > 0;
        self.entries.iter().filter(move |entry| is_station(entry.0)).map(|entry| entry.2 as usize)
    }

    fn by_site(&self) -> impl Iterator<Item = &[(u32, u32, u32)]> {
        self.entries.chunk_by(|a, b| a.0 == b.0)
    }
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

    /// False if some station has too few vessels to draw on, or some group too little room.
    pub fn could_be_feasible(&self) -> bool {
        let limits = &self.layout.limits;
        let vessels = |entry: &(u32, u32, u32)| u64::from(self.groups[entry.1 as usize].vessels);
        let can_be_manned = |site: &&[(u32, u32, u32)]| {
            (1..=site.iter().map(vessels).sum())
                .contains(&u64::from(limits[site[0].0 as usize].required))
        };
        let room = |column: usize| {
            self.layout
                .limit_of(self.columns.placement(column).site)
                .map_or(u32::MAX, |limit| limits[limit].capacity)
        };
        let has_room = |group: &Group| {
            group.columns.clone().map(|column| u64::from(room(column))).sum::<u64>()
                >= u64::from(group.vessels)
        };
        self.limited.by_site().filter(can_be_manned).count()
            == limits.iter().filter(|limit| limit.required > 0).count()
            && self.groups.iter().all(has_room)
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

    /// With cell prices fixed, placing the groups is a transportation problem. This descends on its
    /// dual one group's going rate at a time; each site's bonus then follows from the rates.
    fn best_bonuses(&self, prices: &[f64], guess: &[f64]) -> Vec<f64> {
        let mut bonuses = vec![0.0; guess.len()];
        if self.limited.entries.is_empty() {
            return bonuses;
        }
        let limits = &self.layout.limits;
        let mut uncapped = prices.to_vec();
        let mut rates = vec![f64::NEG_INFINITY; self.groups.len()];
        for &(limit, group, column) in &self.limited.entries {
            rates[group as usize] =
                rates[group as usize].max(prices[column as usize] + guess[limit as usize]);
            if limits[limit as usize].is_capped() {
                uncapped[column as usize] = f64::NEG_INFINITY;
            }
        }
        let floors: Vec<f64> =
            self.groups.iter().map(|group| largest(&uncapped[group.columns.clone()])).collect();
        rates.iter_mut().zip(&floors).for_each(|(rate, &floor)| *rate = rate.max(floor));
        let mut takers = Vec::new();
        for _sweep in 0..2 {
            for (index, group) in
                self.groups.iter().enumerate().filter(|(_, group)| group.vessels > 0)
            {
                takers.clear();
                for site in self.limited.by_site() {
                    let Some(own) = site.iter().find(|entry| entry.1 as usize == index) else {
                        continue;
                    };
                    let rivals = site.iter().filter(|entry| entry.1 as usize != index);
                    let rival = rivals.fold(f64::NEG_INFINITY, |best, entry| {
                        best.max(prices[entry.2 as usize] - rates[entry.1 as usize])
                    });
                    add_takers(&mut takers, prices[own.2 as usize], rival, limits[own.0 as usize]);
                }
                takers.retain(|&(rate, _)| rate > floors[index]);
                let rate = clearing_rate(&mut takers, group.vessels).unwrap_or(floors[index]);
                if rate.is_finite() {
                    rates[index] = rate;
                }
            }
        }
        for site in self.limited.by_site() {
            let limit = site[0].0 as usize;
            let excess = site.iter().fold(f64::NEG_INFINITY, |best, entry| {
                best.max(prices[entry.2 as usize] - rates[entry.1 as usize])
            });
            if (excess < 0.0 && limits[limit].required > 0)
                || (excess > 0.0 && limits[limit].is_capped())
            {
                bonuses[limit] = -excess;
            }
        }
        bonuses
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

fn largest(values: &[f64]) -> f64 {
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

/// The rates below which a site takes vessels of a group, and how many, given its best rival's excess.
fn add_takers(takers: &mut Vec<(f64, u32)>, price: f64, rival: f64, limit: SiteLimit) {
    if limit.required > 0 {
        takers.push((price - rival, limit.required));
    }
    if limit.is_capped() && limit.capacity > limit.required {
        takers.push((price - rival.max(0.0), limit.capacity - limit.required));
    }
}

/// The highest rate at which sites would take more than `vessels`.
fn clearing_rate(takers: &mut [(f64, u32)], vessels: u32) -> Option<f64> {
    let descending = |a: &(f64, u32), b: &(f64, u32)| b.0.total_cmp(&a.0);
    let relevant = takers.len().min(vessels as usize + 1);
    if relevant < takers.len() {
        takers.select_nth_unstable_by(relevant, descending);
    }
    takers[..relevant].sort_unstable_by(descending);
    let mut taken = 0_u64;
    let mut rates = takers[..relevant].iter().skip_while(|&&(_, count)| {
        taken += u64::from(count);
        taken <= u64::from(vessels)
    });
    rates.next().map(|&(rate, _)| rate)
}
