//! Spreads each node's weight over its neighbours by a bell curve, and keeps the total.

use super::weights::Field;
use crate::geo::PlaceIndex;
use crate::limits::MAX_SMOOTHED_PAIRS;
use crate::words::grouped;

/// The curve is cut off at this many standard deviations.
const CUTOFF: f64 = 3.0;

pub(super) fn smooth(
    weights: Vec<f64>,
    deviation: f64,
    field: &Field,
    index: &PlaceIndex,
) -> Result<Vec<f64>, String> {
    if deviation == 0.0 {
        return Ok(weights);
    }
    let neighbours = |node: usize| index.within(field.points[node], CUTOFF * deviation);
    let weighted: Vec<usize> = (0..weights.len()).filter(|&node| weights[node] > 0.0).collect();
    let stride = weighted.len().div_ceil(16).max(1);
    let sampled: usize =
        weighted.iter().step_by(stride).map(|&node| neighbours(node).count()).sum();
    if sampled * stride > MAX_SMOOTHED_PAIRS {
        let limit = grouped(MAX_SMOOTHED_PAIRS);
        return Err(format!(
            "smoothing would link more than {limit} pairs of nodes, which is the limit; smooth less, or use fewer nodes"
        ));
    }
    let mut smoothed = vec![0.0; weights.len()];
    let mut shares = Vec::new();
    for node in weighted {
        shares
            .extend(neighbours(node).map(|(other, distance)| {
                (other, libm::exp(-0.5 * (distance / deviation).powi(2)))
            }));
        let total: f64 = shares.iter().map(|&(_, share)| share).sum();
        shares
            .drain(..)
            .for_each(|(other, share)| smoothed[other] += weights[node] * (share / total));
    }
    Ok(smoothed)
}
