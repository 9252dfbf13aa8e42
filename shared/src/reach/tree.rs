//! Bounding boxes over consecutive nodes, so that a walk skips what is wholly in or out of reach.
//!
//! The globe is embedded in three dimensions, where chords order like great circles, and neither
//! the poles nor the 180th meridian are special. A node that rounding could put on either side of
//! a reach is decided by the scenario's own distance.

use super::RunWriter;
use crate::{Metric, NodeId, Position, Scenario, SiteId};

type Point = [f64; 3];

const LEAF_NODES: usize = 16;
/// Far above the rounding of either formula, yet a few millimetres on the globe.
const DOUBT: f64 = 1e-9;

#[derive(Debug)]
pub(super) struct PointTree {
    points: Vec<Point>,
    /// A complete binary tree of `[low, high]` corners, with the root at 1 and the leaves last.
    boxes: Vec<[Point; 2]>,
}

fn embed(position: Option<Position>) -> Point {
    match position {
        Some(Position::Geographic { lat, lon }) => {
            let (sin_lat, cos_lat) = libm::sincos(lat.to_radians());
            let (sin_lon, cos_lon) = libm::sincos(lon.to_radians());
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
        }
        Some(Position::Planar { x, y }) => [x, y, 0.0],
        None => [0.0; 3],
    }
}

fn enclose([low, high]: [Point; 2], [other_low, other_high]: [Point; 2]) -> [Point; 2] {
    [
        std::array::from_fn(|axis| low[axis].min(other_low[axis])),
        std::array::from_fn(|axis| high[axis].max(other_high[axis])),
    ]
}

/// The squared chords between which it is in doubt whether a node is within `reach`.
fn doubtful_band(scenario: &Scenario, reach: f64) -> (f64, f64) {
    let direct = reach / scenario.distances.detour;
    let (chord, doubt) = if matches!(scenario.distances.metric, Metric::GreatCircle) {
        let angle = (direct / scenario.earth_radius()).min(std::f64::consts::PI);
        (2.0 * libm::sin(angle / 2.0), DOUBT)
    } else {
        (direct, DOUBT * direct + 1e-150)
    };
    let (inner, outer) = (chord - doubt, chord + doubt);
    (inner * inner.abs(), outer * outer)
}

impl PointTree {
    pub(super) fn new(scenario: &Scenario, order: &[NodeId]) -> Self {
        let points: Vec<Point> =
            order.iter().map(|node| embed(scenario.nodes[node.index()].position)).collect();
        let leaves = points.len().div_ceil(LEAF_NODES).next_power_of_two();
        let empty = [[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]];
        let mut boxes = vec![empty; 2 * leaves];
        for (leaf, points) in points.chunks(LEAF_NODES).enumerate() {
            boxes[leaves + leaf] =
                points.iter().fold(empty, |so_far, &point| enclose(so_far, [point; 2]));
        }
        for parent in (1..leaves).rev() {
            boxes[parent] = enclose(boxes[2 * parent], boxes[2 * parent + 1]);
        }
        Self { points, boxes }
    }

    /// Tells `writer` the level of every node, in order. `exact` decides the doubtful ones.
    pub(super) fn walk(
        &self,
        scenario: &Scenario,
        site: SiteId,
        reaches: &[f64],
        exact: &dyn Fn(usize) -> usize,
        writer: &mut RunWriter<'_>,
    ) {
        // Level `k` is certain for squared chords strictly inside `certain[k]`.
        let mut certain = vec![(f64::NEG_INFINITY, f64::INFINITY); reaches.len() + 1];
        for (level, &reach) in reaches.iter().enumerate() {
            (certain[level].1, certain[level + 1].0) = doubtful_band(scenario, reach);
        }
        let centre = embed(scenario.sites[site.index()].position);
        let leaves = self.boxes.len() / 2;
        let walk = Walk { tree: self, centre, certain: &certain, exact };
        walk.visit(1, 0, leaves * LEAF_NODES, writer);
    }
}

struct Walk<'a> {
    tree: &'a PointTree,
    centre: Point,
    certain: &'a [(f64, f64)],
    exact: &'a dyn Fn(usize) -> usize,
}

impl Walk<'_> {
    /// The level of everything from `nearest` to `farthest` (both squared), if that is certain.
    /// The search starts at `level`, since neighbours have nearly the same.
    #[inline]
    fn level(&self, mut level: usize, nearest: f64, farthest: f64) -> Option<usize> {
        while nearest >= self.certain[level].1 && level + 1 < self.certain.len() {
            level += 1;
        }
        while nearest <= self.certain[level].0 && level > 0 {
            level -= 1;
        }
        let (above, below) = self.certain[level];
        (nearest > above && farthest < below).then_some(level)
    }

    fn visit(&self, at: usize, first: usize, span: usize, writer: &mut RunWriter<'_>) {
        let points = &self.tree.points;
        if first >= points.len() {
            return;
        }
        let [low, high] = self.tree.boxes[at];
        let (mut nearest, mut farthest) = (0.0, 0.0);
        for axis in 0..3 {
            let (below, above) = (low[axis] - self.centre[axis], self.centre[axis] - high[axis]);
            let (near, far) = (below.max(above).max(0.0), below.min(above));
            nearest += near * near;
            farthest += far * far;
        }
        if let Some(level) = self.level(writer.level, nearest, farthest) {
            writer.step(first, level);
        } else if span > LEAF_NODES {
            self.visit(2 * at, first, span / 2, writer);
            self.visit(2 * at + 1, first + span / 2, span / 2, writer);
        } else {
            for (place, point) in (first..).zip(&points[first..points.len().min(first + span)]) {
                let [x, y, z]: Point = std::array::from_fn(|axis| point[axis] - self.centre[axis]);
                let squared = x * x + y * y + z * z;
                let (above, below) = self.certain[writer.level];
                if squared <= above || squared >= below {
                    let level = self.level(writer.level, squared, squared);
                    writer.step(place, level.unwrap_or_else(|| (self.exact)(place)));
                }
            }
        }
    }
}
