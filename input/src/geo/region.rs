//! Whether a point is inside some polygons, from the edges that its meridian meets to the north.

use super::vector::Vector;
use super::{Ring, wrap};

/// The union of some polygons.
pub(crate) struct Region {
    /// The edges over each strip of longitude, moved by whole turns to lie over it.
    strips: Vec<Vec<Edge>>,
}

#[derive(Clone, Copy)]
struct Edge {
    west: [f64; 2],
    east: [f64; 2],
    /// 1 if the inside is to its south, else −1.
    winding: i32,
}

const STRIPS_A_DEGREE: f64 = 8.0;
/// In degrees, about a millimetre: more than any rounding, and less than any real distance.
const HAIR: f64 = 1e-8;

fn strip_of(lon: f64) -> usize {
    ((lon.clamp(-180.0, 180.0) + 180.0) * STRIPS_A_DEGREE) as usize
}

impl Region {
    pub fn new(rings: &[Ring]) -> Self {
        let mut strips = vec![Vec::new(); strip_of(180.0) + 1];
        for (a, b) in rings.iter().flat_map(Ring::edges).filter(|(a, b)| a[0] != b[0]) {
            let (west, east, winding) = if a[0] < b[0] { (a, b, -1) } else { (b, a, 1) };
            let mut shift = 360.0 * ((wrap(west[0]) - west[0]) / 360.0).round();
            while east[0] + shift > -180.0 {
                let [west, east] = [west, east].map(|[lon, lat]| [lon + shift, lat]);
                for strip in &mut strips[strip_of(west[0])..=strip_of(east[0])] {
                    strip.push(Edge { west, east, winding });
                }
                shift -= 360.0;
            }
        }
        Self { strips }
    }

    /// Whether the point is inside or on the boundary.
    pub fn contains(&self, [lon, lat]: [f64; 2]) -> bool {
        let inside = |lon: f64, lat: f64| {
            self.winds(wrap(lon), |lon, Edge { west, east, .. }| {
                west[1] + (lon - west[0]) / (east[0] - west[0]) * (east[1] - west[1]) > lat
            })
        };
        [lon - HAIR, lon + HAIR]
            .into_iter()
            .any(|lon| inside(lon, lat - 3.0 * HAIR) || inside(lon, lat + 3.0 * HAIR))
    }

    /// Whether the point is inside when the edges, which must be short, are taken as great circles.
    pub(super) fn contains_by_arcs(&self, point: Vector) -> bool {
        let [lon, lat] = point.lon_lat();
        self.winds(wrap(lon), |_, &Edge { west, east, .. }| {
            if lat > west[1].max(east[1]) + 0.01 {
                return false;
            }
            lat < west[1].min(east[1]) - 0.01
                || west[1].min(east[1]) == 90.0
                || Vector::at(west).cross(Vector::at(east)).dot(point) < 0.0
        })
    }

    fn winds(&self, lon: f64, is_north: impl Fn(f64, &Edge) -> bool) -> bool {
        let met = |edge: &&Edge| edge.west[0] <= lon && lon < edge.east[0] && is_north(lon, edge);
        self.strips[strip_of(lon)].iter().filter(met).map(|edge| edge.winding).sum::<i32>() > 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geo::world;

    #[test]
    fn knows_the_land_of_the_world() {
        let land = Region::new(&world());
        let (chukotka, wrangel, south_pole) = ([180.0, 67.0], [-180.0, 71.2], [12.0, -90.0]);
        for place in [[10.0, 61.0], [260.0, 40.0], chukotka, wrangel, south_pole, [178.0, -17.8]] {
            assert!(land.contains(place), "{place:?} is land");
        }
        let (caspian, north_pole) = ([51.0, 42.0], [0.0, 90.0]);
        for place in [[3.0, 56.0], [180.0, 0.0], [180.0, 70.0], [190.0, -70.0], caspian, north_pole]
        {
            assert!(!land.contains(place), "{place:?} is water");
        }
    }

    #[test]
    fn overlaps_and_boundaries_are_inside() {
        let square = |west: f64| {
            Ring::new(vec![[west, 0.0], [west, 2.0], [west + 2.0, 2.0], [west + 2.0, 0.0]], false)
        };
        let region = Region::new(&[square(178.0), square(179.0)]);
        for place in [[179.5, 1.0], [-179.0, 2.0], [178.0, 0.0], [180.0, 1.0]] {
            assert!(region.contains(place), "{place:?}");
        }
        assert!(!region.contains([-178.999, 1.0]));
    }
}
