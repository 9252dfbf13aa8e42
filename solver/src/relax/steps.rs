//! Primal-dual steps (Chambolle and Pock) on the linear relaxation of a core.
//!
//! Fractional vessels move towards columns with high prices, and are projected back so that each
//! group keeps its count. Each cell's level then moves towards the number of vessels that cover
//! it. Steps are scaled by how fast each group's prices fall when it moves, and their length is
//! adapted to the curvature that the last step met.

use super::Pace;
use super::proximal::{Cells, move_levels, simplex_cutoff};
use crate::cover::kernel::{from_fixed, to_fixed};
use crate::cover::{Columns, Core, Layout};

/// One vessel, in the integers that are spread over cells. The largest fleet stays below 2⁵¹.
pub(super) const VESSEL: f64 = (1_u64 << 32) as f64;

/// A point of the relaxation, over a core's columns and cells and the scenario's limited sites.
#[derive(Clone, Debug, Default)]
pub(crate) struct Point {
    pub vessels: Vec<f64>,
    pub levels: Vec<f64>,
    pub bonuses: Vec<f64>,
}

impl Point {
    /// The point of a deployment: its columns in the layout, and how many vessels cover each cell.
    pub fn at(layout: &Layout, columns: &[u32], counts: &[u32]) -> Self {
        let mut vessels = vec![0.0; layout.column_count()];
        columns.iter().for_each(|&column| vessels[column as usize] += 1.0);
        // Halfway between what the last vessel earned and what the next would.
        let levels = counts
            .iter()
            .map(|&count| (f64::from(count) - 0.5).clamp(0.0, layout.rewards.depth() as f64));
        Self { vessels, levels: levels.collect(), bonuses: vec![0.0; layout.limits.len()] }
    }
}

/// A limited site that the core has columns on.
struct SiteRow {
    limit: usize,
    /// The sum of its groups' step scales.
    mobility: f64,
    load: f64,
}

/// Takes `count` steps from `point`, and leaves it at their weighted average.
pub(super) fn take(layout: &Layout, core: &Core, point: &mut Point, pace: &mut Pace, count: usize) {
    let (weights, rewards) = (core.weights(), &layout.rewards);
    let (cells, columns) = (weights.len(), core.column_count());
    let mut prefix = vec![0_i64; cells + 1];
    let mut sums = vec![0_i64; columns];
    let scales = group_scales(layout, core, point, &mut prefix, &mut sums);
    let start = point.clone();
    let (mut rows, row_of) = site_rows(layout, core, &scales);

    let mut cell_prices: Vec<f64> = weights
        .iter()
        .zip(&point.levels)
        .map(|(weight, &level)| weight * rewards.price(level))
        .collect();
    running_total(cell_prices.iter().copied(), &mut prefix);
    let mut average = Point {
        vessels: vec![0.0; columns],
        levels: vec![0.0; cells],
        bonuses: vec![0.0; point.bonuses.len()],
    };
    let mut cover = vec![0_i64; cells + 1];
    let (mut prices, mut moves, mut targets) =
        (vec![0.0; columns], vec![0.0; columns], vec![0.0; columns]);
    let (mut travelled, mut total_weight) = (0.0, 0.0);
    let mut thresholds = vec![f64::NAN; core.groups.len()];

    for step in 0..count {
        core.price(&prefix, 0..columns, &mut sums);
        let mut interaction = 0.0;
        for column in 0..columns {
            let bonus =
                rows.get(row_of[column] as usize).map_or(0.0, |row| point.bonuses[row.limit]);
            let price = from_fixed(sums[column]) + bonus;
            interaction += (price - prices[column]) * moves[column];
            prices[column] = price;
        }
        if step > 0 {
            pace.adapt(travelled, interaction);
        }
        let (primal, dual) = (pace.length * pace.balance, pace.length / pace.balance);
        let weight = step as f64 + 1.0;
        total_weight += weight;
        travelled = 0.0;

        for ((group, scale), threshold) in core.groups.iter().zip(&scales).zip(&mut thresholds) {
            let range = group.columns.clone();
            let stride = primal * scale;
            for column in range.clone() {
                targets[column] = point.vessels[column] + stride * prices[column];
            }
            let cutoff = simplex_cutoff(
                &targets[range.clone()],
                f64::from(group.vessels),
                *threshold * stride,
            );
            *threshold = cutoff / stride;
            let mut squares = 0.0;
            for column in range {
                let (before, after) = (point.vessels[column], (targets[column] - cutoff).max(0.0));
                moves[column] = after - before;
                if after + before > 0.0 {
                    point.vessels[column] = after;
                    squares += moves[column] * moves[column];
                    average.vessels[column] += weight * after;
                    let ahead = 2.0 * after - before;
                    core.table.spread(column, to_fixed(ahead * VESSEL), &mut cover);
                    if let Some(row) = rows.get_mut(row_of[column] as usize) {
                        row.load += ahead;
                    }
                }
            }
            travelled += squares / stride;
        }

        let state = Cells {
            weights,
            levels: &mut point.levels,
            prices: &mut cell_prices,
            average: &mut average.levels,
        };
        travelled +=
            move_levels(state, rewards.steps(), &mut cover, &mut prefix, dual, weight) / dual;

        for row in &mut rows {
            let (limit, bonus) = (layout.limits[row.limit], &mut point.bonuses[row.limit]);
            let stride = dual * 4.0 / row.mobility;
            let load = std::mem::take(&mut row.load);
            let push = if limit.required > 0 {
                (*bonus + stride * (f64::from(limit.required) - load)).max(0.0)
            } else {
                0.0
            };
            let after = push + (*bonus + stride * (f64::from(limit.capacity) - load)).min(0.0);
            travelled += (after - *bonus) * (after - *bonus) / stride;
            *bonus = after;
            average.bonuses[row.limit] += weight * after;
        }
    }
    for values in [&mut average.vessels, &mut average.levels, &mut average.bonuses] {
        values.iter_mut().for_each(|value| *value /= total_weight);
    }
    *point = average;

    let vessel_moves = core.groups.iter().zip(&scales).map(|(group, scale)| {
        group
            .columns
            .clone()
            .map(|column| (point.vessels[column] - start.vessels[column]).powi(2))
            .sum::<f64>()
            / scale
    });
    let level_moves = (weights.iter().zip(start.levels.iter().zip(&point.levels))).map(
        |(weight, (&from, &to))| weight * (rewards.price(from) - rewards.price(to)) * (to - from),
    );
    pace.rebalance(vessel_moves.sum(), level_moves.sum());
}

fn running_total(values: impl Iterator<Item = f64>, prefix: &mut [i64]) {
    let mut sum = 0;
    for (slot, value) in prefix[1..].iter_mut().zip(values) {
        sum += to_fixed(value);
        *slot = sum;
    }
}

/// For each group, one over how much a typical column's price falls when one more vessel joins it.
fn group_scales(
    layout: &Layout,
    core: &Core,
    point: &Point,
    prefix: &mut [i64],
    sums: &mut [i64],
) -> Vec<f64> {
    let rewards = &layout.rewards;
    // Where prices are flat they give no scale, so a little of the price itself stands in.
    let fall = |(weight, &level): (&f64, &f64)| {
        weight * (rewards.fall(level) + 0.02 * rewards.price(level))
    };
    running_total(core.weights().iter().zip(&point.levels).map(fall), prefix);
    core.price(prefix, 0..core.column_count(), sums);
    let falls: Vec<f64> = (core.groups.iter())
        .map(|group| {
            group.columns.clone().map(|column| from_fixed(sums[column])).sum::<f64>()
                / group.columns.len().max(1) as f64
        })
        .collect();
    let least = falls.iter().fold(1.0_f64, |most, &fall| most.max(fall * 1e-3));
    falls.into_iter().map(|fall| 1.0 / fall.max(least)).collect()
}

fn site_rows(layout: &Layout, core: &Core, scales: &[f64]) -> (Vec<SiteRow>, Vec<u32>) {
    let mut rows: Vec<SiteRow> = Vec::new();
    let mut row_of_limit = vec![u32::MAX; layout.limits.len()];
    let mut row_of = vec![u32::MAX; core.column_count()];
    for (group, scale) in core.groups.iter().zip(scales) {
        for column in group.columns.clone() {
            let Some(limit) = layout.limit_of(core.placement(column).site) else { continue };
            if row_of_limit[limit] == u32::MAX {
                row_of_limit[limit] = rows.len() as u32;
                rows.push(SiteRow { limit, mobility: 0.0, load: 0.0 });
            }
            row_of[column] = row_of_limit[limit];
            rows[row_of[column] as usize].mobility += scale;
        }
    }
    (rows, row_of)
}
