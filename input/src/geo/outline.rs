//! The land within a box, thinned for drawing.

use super::{Ring, world};

type Point = [f64; 2];

/// The built-in land from `lon[0]` east to `lon[1]` and from `lat[0]` north to `lat[1]`, in at most
/// `max_points` points: those that shape it most.
///
/// Each ring is a closed list of `[lon, lat]`, anticlockwise around land and clockwise around
/// water. Longitudes may run past ±180, and the rings come in those of the box. Edges are straight
/// in these coordinates, and those along the box may be long.
pub fn land_outline(lon: [f64; 2], lat: [f64; 2], max_points: usize) -> Vec<Vec<[f64; 2]>> {
    // A degree of longitude shrinks towards the poles.
    let squeeze = libm::cos(((lat[0] + lat[1]) / 2.0).to_radians()).max(0.1);
    let mut rings = Vec::new();
    for ring in world() {
        let ([west, east], [south, north]) = (ring.extent(0), ring.extent(1));
        for shift in [-720.0, -360.0, 0.0, 360.0, 720.0] {
            if west + shift < lon[1] && east + shift > lon[0] && south < lat[1] && north > lat[0] {
                let moved = ring.points.iter().map(|&[x, y]| [x + shift, y]).collect();
                let mut points = clip(clip(moved, 0, lon), 1, lat);
                points.extend(points.first().copied());
                rings.push((importance(&points, squeeze), points));
            }
        }
    }
    let mut ranks: Vec<f64> = rings.iter().flat_map(|(ranks, _)| ranks).copied().collect();
    ranks.sort_unstable_by(|a, b| b.total_cmp(a));
    let cutoff = ranks.get(max_points).copied().unwrap_or(0.0);
    let thinned = rings.into_iter().map(|(ranks, points)| {
        let kept = points.into_iter().zip(ranks).filter(|&(_, rank)| rank > cutoff);
        Ring { points: kept.map(|(point, _)| point).collect() }
    });
    thinned.filter(|ring| ring.area().abs() > 1e-12).map(|ring| ring.points).collect()
}

/// Sutherland and Hodgman's clipping, to the band between two values on one axis.
fn clip(points: Vec<Point>, axis: usize, [low, high]: [f64; 2]) -> Vec<Point> {
    [(low, 1.0), (high, -1.0)].into_iter().fold(points, |points, (bound, side)| {
        let inside = |point: Point| (point[axis] - bound) * side >= 0.0;
        let mut kept = Vec::new();
        for (a, b) in (Ring { points }).edges() {
            if inside(a) {
                kept.push(a);
            }
            if inside(a) != inside(b) {
                let share = (bound - a[axis]) / (b[axis] - a[axis]);
                let mut crossing = [0, 1].map(|at| a[at] + share * (b[at] - a[at]));
                crossing[axis] = bound;
                kept.push(crossing);
            }
        }
        kept
    })
}

/// For each point of a closed ring, the tolerance at which Douglas and Peucker's method drops it.
fn importance(points: &[Point], squeeze: f64) -> Vec<f64> {
    let mut ranks = vec![0.0; points.len()];
    let Some(last) = points.len().checked_sub(1) else { return ranks };
    let mut spans = vec![(0, last, f64::INFINITY)];
    while let Some((start, end, ceiling)) = spans.pop() {
        let from_start = |at: usize| {
            [(points[at][0] - points[start][0]) * squeeze, points[at][1] - points[start][1]]
        };
        let [dx, dy] = from_start(end);
        let offset = |at: usize| {
            let [x, y] = from_start(at);
            let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1e-300)).clamp(0.0, 1.0);
            ((x - along * dx).powi(2) + (y - along * dy).powi(2), at)
        };
        if let Some((offset, at)) = (start + 1..end).map(offset).max_by(|a, b| a.0.total_cmp(&b.0))
        {
            ranks[at] = offset.min(ceiling);
            spans.extend([(start, at, ranks[at]), (at, end, ranks[at])]);
        }
    }
    // A ring is drawn only with three corners, so its ends and its farthest point wait for the third.
    let mut best = ranks.clone();
    best.sort_unstable_by(|a, b| b.total_cmp(a));
    let third = best.get(1).copied().unwrap_or(0.0);
    (ranks[0], ranks[last]) = (third, third);
    ranks.into_iter().map(|rank| rank.min(third)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geo::Region;

    #[test]
    fn keeps_to_the_box_and_the_budget_across_the_180th_meridian() {
        let rings = land_outline([160.0, 210.0], [50.0, 75.0], 1500);
        let points = rings.concat();
        assert!((1400..=1500).contains(&points.len()), "{}", points.len());
        assert!(
            points.iter().all(|[x, y]| (160.0..=210.0).contains(x) && (50.0..=75.0).contains(y))
        );
        assert!(rings.iter().all(|ring| ring.len() >= 4 && ring.first() == ring.last()));
        let land =
            Region::new(&rings.into_iter().map(|points| Ring { points }).collect::<Vec<_>>());
        assert!(land.contains([170.0, 66.0]) && land.contains([-155.0, 65.0]));
        assert!(!land.contains([180.0, 58.0]));
    }

    #[test]
    fn open_ocean_has_none() {
        assert!(land_outline([-40.0, -35.0], [45.0, 50.0], 1000).is_empty());
    }
}
