//! A first deployment: keep what a similar fleet had, then place each other vessel where it adds most.

use std::collections::BinaryHeap;

use fleetsweep_shared::{Deployment, Fleet};

use crate::cover::kernel::{prefix_sums, to_fixed};
use crate::cover::{Columns, Group, Layout};

/// Past this many vessels of a type, several are placed for each pricing of the type's columns.
const PRICINGS_PER_TYPE: u32 = 8;

/// A column for every vessel of a feasible fleet, and how many vessels then cover each cell.
pub(crate) fn deploy(
    layout: &Layout,
    fleet: &Fleet,
    start: Option<&Deployment>,
) -> (Vec<u32>, Vec<u32>) {
    let mut placer = Placer::new(layout, fleet);
    let mut groups = layout.groups(fleet);
    if let Some(start) = start {
        placer.keep(start, &mut groups);
    }
    let mut prices = vec![0; groups[0].columns.len()];
    groups.retain(|group| group.vessels > 0);
    if groups.len() > 1 {
        // The strongest types choose first, which leaves the stations to the weakest.
        groups.sort_by_cached_key(|group| {
            placer.price(group, &mut prices);
            prices.iter().max().map(|&best| -best)
        });
    }
    for group in &groups {
        let batch = group.vessels.div_ceil(PRICINGS_PER_TYPE);
        for placed in (0..group.vessels).step_by(batch as usize) {
            placer.price(group, &mut prices);
            placer.place_best(group, &prices, batch.min(group.vessels - placed));
        }
    }
    (placer.chosen, placer.counts)
}

struct Placer<'a> {
    layout: &'a Layout,
    counts: Vec<u32>,
    gains: Vec<i64>,
    prefix: Vec<i64>,
    standing: Vec<u32>,
    unplaced: u64,
    unmanned: u64,
    chosen: Vec<u32>,
}

impl<'a> Placer<'a> {
    fn new(layout: &'a Layout, fleet: &Fleet) -> Self {
        let weights = layout.weights();
        Self {
            layout,
            counts: vec![0; weights.len()],
            gains: weights.iter().map(|&weight| to_fixed(weight)).collect(),
            prefix: vec![0; weights.len() + 1],
            standing: vec![0; layout.limits.len()],
            unplaced: fleet.vessels(),
            unmanned: layout.limits.iter().map(|limit| u64::from(limit.required)).sum(),
            chosen: Vec::new(),
        }
    }

    /// Keeps the placements of `start` that suit the fleet, those on stations first and then the most useful.
    fn keep(&mut self, start: &Deployment, groups: &mut [Group]) {
        let columns =
            start.placements().iter().filter_map(|&placement| self.layout.column(placement));
        let mut offers: BinaryHeap<_> =
            columns.map(|column| (self.mans_station(column), i64::MAX, column)).collect();
        while let Some((_, _, column)) = offers.pop() {
            let group = &mut groups[self.layout.placement(column).vessel.index()];
            if group.vessels == 0 || !self.is_open(column) {
                continue;
            }
            let offer = (self.mans_station(column), self.gain(column), column);
            if offers.peek().is_some_and(|&next| next > offer) {
                offers.push(offer);
            } else {
                group.vessels -= 1;
                self.place(column);
            }
        }
    }

    fn price(&mut self, group: &Group, prices: &mut [i64]) {
        prefix_sums(&self.gains, &mut self.prefix);
        self.layout.price(&self.prefix, group.columns.clone(), prices);
    }

    /// Gains only fall as vessels are placed, so a column that still leads when priced again is the best.
    fn place_best(&mut self, group: &Group, prices: &[i64], vessels: u32) {
        let open = prices
            .iter()
            .copied()
            .zip(group.columns.clone())
            .filter(|&(_, column)| self.is_open(column));
        let mut offers: BinaryHeap<(i64, usize)> =
            if vessels == 1 { open.max().into_iter().collect() } else { open.collect() };
        let mut left = vessels;
        while left > 0
            && let Some((_, column)) = offers.pop()
        {
            if self.is_open(column) {
                let gain = self.gain(column);
                if offers.peek().is_none_or(|&(next, _)| next <= gain) {
                    self.place(column);
                    left -= 1;
                }
                offers.push((gain, column));
            }
        }
    }

    fn gain(&self, column: usize) -> i64 {
        let mut gain = 0;
        self.layout.for_each_run(column, |run| {
            gain += self.gains[run.start as usize..run.end as usize].iter().sum::<i64>()
        });
        gain
    }

    fn limit(&self, column: usize) -> Option<usize> {
        self.layout.limit_of(self.layout.placement(column).site)
    }

    fn mans_station(&self, column: usize) -> bool {
        self.limit(column)
            .is_some_and(|limit| self.standing[limit] < self.layout.limits[limit].required)
    }

    /// Whether the site has room, and enough vessels would be left for the stations.
    fn is_open(&self, column: usize) -> bool {
        if self.unplaced == self.unmanned {
            return self.mans_station(column);
        }
        self.limit(column)
            .is_none_or(|limit| self.standing[limit] < self.layout.limits[limit].capacity)
    }

    fn place(&mut self, column: usize) {
        self.unmanned -= u64::from(self.mans_station(column));
        self.unplaced -= 1;
        if let Some(limit) = self.limit(column) {
            self.standing[limit] += 1;
        }
        let (weights, rewards) = (self.layout.weights(), &self.layout.rewards);
        self.layout.for_each_run(column, |run| {
            let cells = run.start as usize..run.end as usize;
            let state = self.counts[cells.clone()].iter_mut().zip(&mut self.gains[cells.clone()]);
            for ((count, gain), weight) in state.zip(&weights[cells]) {
                *count += 1;
                *gain = to_fixed(weight * rewards.next_share(*count as usize));
            }
        });
        self.chosen.push(column as u32);
    }
}
