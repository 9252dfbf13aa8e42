//! The coastline as great-circle edges: what it hides, and where the nearest water is.

use std::ops::{ControlFlow, Range};

use super::OFFING;
use super::balls::{Ball, BallTree};
use super::cape::Cape;
use crate::geo::vector::{Vector, chord_of_angle};
use crate::geo::{Region, Ring};

const EDGES_A_STRETCH: usize = 8;
/// A sightline this close to an edge, in radians, touches it: none slips between abutting polygons.
const TOUCH: f64 = 1e-12;

pub(crate) struct Coast {
    /// All rings one after another, each closed, with the land on the left.
    points: Vec<Vector>,
    /// Runs of neighbouring points, which are the items of `tree`.
    stretches: Vec<Range<usize>>,
    tree: BallTree,
    land: Region,
    pub(super) capes: Vec<Cape>,
    pub(super) cape_tree: BallTree,
}

/// Where a place meets the water.
#[derive(Clone, Copy)]
pub(super) struct Berth {
    pub at: Vector,
    /// The way there over land, in radians.
    pub overland: f64,
}

impl Coast {
    pub fn new(rings: &[Ring]) -> Self {
        let (mut points, mut stretches, mut capes) = (Vec::new(), Vec::new(), Vec::new());
        for ring in rings {
            let mut own: Vec<Vector> = ring.points.iter().map(|&point| Vector::at(point)).collect();
            own.extend(own.first().copied());
            own.dedup_by(|a, b| (*a - *b).length() < TOUCH);
            let Some(edges @ 2..) = own.len().checked_sub(1) else { continue };
            capes.extend(
                (0..edges).filter_map(|at| {
                    Cape::new(own[(at + edges - 1) % edges], own[at], own[at + 1])
                }),
            );
            for start in (0..edges).step_by(EDGES_A_STRETCH) {
                let end = (start + EDGES_A_STRETCH).min(edges);
                stretches.push(points.len() + start..points.len() + end + 1);
            }
            points.extend(own);
        }
        let ball_of = |stretch: &Range<usize>| {
            let (ball, _) = Ball::around(points[stretch.clone()].iter().copied().map(Ball::point));
            // An arc bulges out of its chord by less than this.
            Ball { radius: ball.radius * (1.0 + ball.radius), ..ball }
        };
        Self {
            tree: BallTree::new(stretches.iter().map(ball_of), 1),
            cape_tree: BallTree::new(capes.iter().map(|cape| Ball::point(cape.at)), 16),
            land: Region::new(rings),
            points,
            stretches,
            capes,
        }
    }

    /// The place itself if it is at sea, or else the nearest water within `overland` radians.
    pub(super) fn berth(&self, place: Vector, overland: f64) -> Option<Berth> {
        if !self.land.contains_by_arcs(place) && self.shores(place, OFFING / 2.0).is_empty() {
            return Some(Berth { at: place, overland: 0.0 });
        }
        let mut shores = self.shores(place, overland.max(OFFING));
        shores.sort_by(|a, b| a.0.total_cmp(&b.0));
        // An edge that two polygons share has land on both sides.
        let (_, at) = shores.into_iter().find(|&(_, at)| !self.land.contains_by_arcs(at))?;
        Some(Berth { at, overland: place.angle_to(at) })
    }

    /// For each edge within `angle` of the place, its distance and the nearest point just off it.
    fn shores(&self, place: Vector, angle: f64) -> Vec<(f64, Vector)> {
        let (chord, mut shores) = (chord_of_angle(angle), Vec::new());
        let near = |ball: &Ball| (ball.centre - place).length() <= chord + ball.radius;
        self.tree.each(place, near, |stretch| {
            for edge in self.points[self.stretches[stretch].clone()].windows(2) {
                let (step, landward) = (edge[1] - edge[0], edge[0].cross(edge[1] - edge[0]).unit());
                let share = (place - edge[0]).dot(step) / step.dot(step);
                let along = |share: f64| (edge[0] + step * share).unit();
                let gap = (along(share.clamp(0.0, 1.0)) - place).length();
                if gap <= chord {
                    // Short of the ends, where the next edge of a narrow inlet may be in the way.
                    shores.push((gap, (along(share.clamp(0.01, 0.99)) - landward * OFFING).unit()));
                }
            }
        });
        shores
    }

    /// Looks out from one point.
    pub(super) fn lookout(&self, from: Vector) -> Lookout<'_> {
        Lookout { coast: self, from, last_block: None }
    }
}

pub(super) struct Lookout<'a> {
    coast: &'a Coast,
    from: Vector,
    /// Targets come in spatial order, so what hid the last one often hides the next.
    last_block: Option<usize>,
}

impl Lookout<'_> {
    /// Whether the great circle to `target` stays clear of the coast.
    pub fn sees(&mut self, target: Vector) -> bool {
        let (coast, from) = (self.coast, self.from);
        let across = from.cross(target - from).unit();
        if across == Vector::default() {
            return from.dot(target) > 0.0;
        }
        let (onward, back) = (across.cross(from), target.cross(across));
        let blocks = |stretch: usize| {
            let points = &coast.points[coast.stretches[stretch].clone()];
            let mut side = points[0].dot(across);
            points.windows(2).any(|edge| {
                let (start, end) = (side, edge[1].dot(across));
                side = end;
                if (start > TOUCH && end > TOUCH) || (start < -TOUCH && end < -TOUCH) {
                    return false;
                }
                let meeting = edge[0] * (end.abs() + 1e-30) + edge[1] * start.abs();
                meeting.dot(onward) >= 0.0 && meeting.dot(back) >= 0.0
            })
        };
        if self.last_block.is_some_and(blocks) {
            return false;
        }
        let in_the_way = |&Ball { centre, radius }: &Ball| {
            (centre.dot(across).abs() <= radius)
                & (centre.dot(onward) >= -radius)
                & (centre.dot(back) >= -radius)
        };
        let block = coast.tree.search(from, in_the_way, |stretch| {
            if blocks(stretch) { ControlFlow::Break(stretch) } else { ControlFlow::Continue(()) }
        });
        self.last_block = block.or(self.last_block);
        block.is_none()
    }
}
