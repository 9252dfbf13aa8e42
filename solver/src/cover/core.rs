//! A core: some of the columns, over cells merged wherever those columns cover them alike.

use std::ops::Range;

use fleetsweep_shared::{Placement, Run};

use super::kernel::RunTable;
use super::merge::{Merged, Merger};
use super::{Columns, Group};

pub(crate) struct Core {
    pub groups: Vec<Group>,
    /// Each column's index among those that the core was taken from.
    pub origins: Vec<u32>,
    pub table: RunTable,
    placements: Vec<Placement>,
    weights: Vec<f64>,
    merged: Merged,
}

impl Core {
    /// Takes from `source` a number of vessels and a list of columns for each group.
    pub fn new<C: Columns>(
        source: &C,
        groups: impl IntoIterator<Item = (u32, impl IntoIterator<Item = u32>)>,
    ) -> Self {
        let mut origins = Vec::new();
        let groups = (groups.into_iter())
            .map(|(vessels, columns)| {
                let first = origins.len();
                origins.extend(columns);
                Group { vessels, columns: first..origins.len() }
            })
            .collect();
        let weights = source.weights();
        let mut merger = Merger::new(weights.len());
        for &column in &origins {
            merger.start_column();
            source.for_each_run(column as usize, |run| merger.add(run));
        }
        let merged = merger.finish(|cell| weights[cell] > 0.0);
        let mut table = RunTable::default();
        for &column in &origins {
            source.for_each_run(column as usize, |run| table.push(merged.classes(run)));
            table.end_row();
        }
        Self {
            groups,
            placements: origins.iter().map(|&column| source.placement(column as usize)).collect(),
            origins,
            table,
            weights: merged.sum(weights.iter().copied()),
            merged,
        }
    }

    /// The values of this core's columns, from those of the source's.
    pub fn gather<T: Copy>(&self, source_values: &[T]) -> Vec<T> {
        self.origins.iter().map(|&column| source_values[column as usize]).collect()
    }

    /// The source's levels, averaged by weight into this core's cells.
    pub fn gather_levels(&self, source_weights: &[f64], levels: &[f64]) -> Vec<f64> {
        let mut sums = self
            .merged
            .sum(source_weights.iter().zip(levels).map(|(weight, level)| weight * level));
        sums.iter_mut().zip(&self.weights).for_each(|(sum, weight)| *sum /= weight);
        sums
    }

    /// Hands this core's levels to the source's cells. Those that the core does not cover get 0.
    pub fn scatter_levels(&self, levels: &[f64], source_levels: &mut [f64]) {
        for (level, &class) in source_levels.iter_mut().zip(&self.merged.class_of) {
            *level = levels.get(class as usize).copied().unwrap_or(0.0);
        }
    }
}

impl Columns for Core {
    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn column_count(&self) -> usize {
        self.placements.len()
    }

    fn placement(&self, column: usize) -> Placement {
        self.placements[column]
    }

    #[inline]
    fn for_each_run(&self, column: usize, visit: impl FnMut(Run)) {
        self.table.row(column).iter().copied().for_each(visit);
    }

    fn price(&self, prefix: &[i64], group: Range<usize>, prices: &mut [i64]) {
        prices.fill(0);
        self.table.add_prices(prefix, group, prices);
    }
}
