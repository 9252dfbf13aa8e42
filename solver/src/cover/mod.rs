//! What each placement covers, and the kernel that prices placements.
//!
//! A *cell* is a node on one mission, and a *column* is a vessel type on one site. A column covers
//! a few runs of consecutive cells, so after one prefix sum over the cells' prices, its own price
//! is two loads a run. Prices are integers, which makes every sum exact in any order.

mod core;
mod grain;
pub(crate) mod kernel;
mod layout;
mod merge;
mod rewards;
mod sets;

use std::ops::Range;

pub(crate) use self::core::Core;
use fleetsweep_shared::{Placement, Run};
pub(crate) use grain::Grain;
pub(crate) use layout::{Layout, SiteLimit};
pub(crate) use rewards::Rewards;

/// A set of columns over a set of cells.
pub(crate) trait Columns: Sync {
    /// What the first vessel earns in each cell, in the layout's scaled units.
    fn weights(&self) -> &[f64];

    fn column_count(&self) -> usize;

    fn placement(&self, column: usize) -> Placement;

    /// Visits the column's runs in ascending order.
    fn for_each_run(&self, column: usize, visit: impl FnMut(Run));

    /// Prices the columns of one group into `prices`, from the prefix sums of the cells' prices.
    fn price(&self, prefix: &[i64], group: Range<usize>, prices: &mut [i64]);
}

/// Vessels of one type that must all stand on a range of columns. Branching splits groups.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    pub vessels: u32,
    pub columns: Range<usize>,
}
