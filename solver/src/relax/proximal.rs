//! The two vectorised halves of a primal-dual step: on a group's vessels, and on the cells' levels.

use super::steps::VESSEL;
use crate::cover::kernel::{from_fixed, to_fixed, vectorised};

/// Cells are updated in blocks that stay in the first-level cache.
const BLOCK: usize = 256;

vectorised! {
    /// The cutoff above which the targets' excesses add up to `total`, by Newton's method from a guess.
    pub(super) fn simplex_cutoff(targets: &[f64], total: f64, guess: f64) -> f64 {
        let (chunks, rest) = targets.as_chunks::<4>();
        let mut cutoff = if guess.is_nan() { f64::NEG_INFINITY } else { guess };
        let mut previous = -1.0;
        for _ in 0..targets.len() + 2 {
            let (mut sums, mut counts) = ([0.0; 4], [0.0; 4]);
            let mut add = |lane: usize, target: f64| {
                sums[lane] += if target > cutoff { target } else { 0.0 };
                counts[lane] += if target > cutoff { 1.0 } else { 0.0 };
            };
            chunks.iter().for_each(|chunk| (0..4).for_each(|lane| add(lane, chunk[lane])));
            rest.iter().for_each(|&target| add(0, target));
            let (sum, count): (f64, f64) = (sums.iter().sum(), counts.iter().sum());
            if count == previous {
                break;
            }
            previous = count;
            cutoff = if count > 0.0 { (sum - total) / count } else { f64::NEG_INFINITY };
        }
        cutoff
    }
}

pub(super) struct Cells<'a> {
    pub weights: &'a [f64],
    pub levels: &'a mut [f64],
    pub prices: &'a mut [f64],
    pub average: &'a mut [f64],
}

vectorised! {
    /// The proximal step on every level. A level rests on a whole number `k` while the cover is from
    /// `k` to `k + 1`. Clears `cover`, refreshes `prefix`, and returns the squared length of the move.
    pub(super) fn move_levels(
        cells: Cells<'_>,
        steps: &[[f64; 2]],
        cover: &mut [i64],
        prefix: &mut [i64],
        stride: f64,
        weight: f64,
    ) -> f64 {
        let Cells { weights, levels, prices, average } = cells;
        let depth = steps.len() - 1;
        let (pull, period) = (stride / VESSEL, 1.0 / (1.0 + stride));
        let (mut covering, mut total, mut squares) = (0_i64, 0_i64, [0.0; 4]);
        let (mut fixed, mut wholes) = ([0_i64; BLOCK], [0_i64; BLOCK]);
        let (mut parts, mut moves, mut shares) = ([0.0; BLOCK], [0.0; BLOCK], [[0.0; 2]; BLOCK]);
        for first in (0..weights.len()).step_by(BLOCK) {
            let size = BLOCK.min(weights.len() - first);
            let (weights, levels) = (&weights[first..][..size], &mut levels[first..][..size]);
            let (prices, average) = (&mut prices[first..][..size], &mut average[first..][..size]);
            for (count, step) in fixed.iter_mut().zip(&mut cover[first..][..size]) {
                covering += std::mem::take(step);
                *count = covering;
            }
            for cell in 0..size {
                let target = levels[cell] + pull * from_fixed(fixed[cell]);
                let target = if target > 0.0 { target } else { 0.0 };
                let whole = (target * period).floor();
                let part = target - whole * (1.0 + stride) - stride;
                parts[cell] = if part > 0.0 && whole < depth as f64 { part } else { 0.0 };
                let whole = if whole < depth as f64 { whole } else { depth as f64 };
                wholes[cell] = to_fixed(whole);
                let level = whole + parts[cell];
                moves[cell] = level - levels[cell];
                levels[cell] = level;
                average[cell] += weight * level;
            }
            for cell in 0..size {
                shares[cell] = steps[(wholes[cell] as usize).min(depth)];
            }
            for cell in 0..size {
                let price = weights[cell] * (shares[cell][0] - shares[cell][1] * parts[cell]);
                moves[cell] *= prices[cell] - price;
                prices[cell] = price;
                fixed[cell] = to_fixed(price);
            }
            moves[size..].fill(0.0);
            for chunk in moves.as_chunks::<4>().0 {
                squares = std::array::from_fn(|lane| squares[lane] + chunk[lane]);
            }
            for (slot, price) in prefix[first + 1..][..size].iter_mut().zip(&fixed) {
                total += price;
                *slot = total;
            }
        }
        cover[weights.len()] = 0;
        squares.iter().sum()
    }
}
