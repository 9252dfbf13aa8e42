//! Positions and boxes in the scenario file.

use fleetsweep_shared::Position;
use fleetsweep_shared::limits::MAX_NUMBER;

use super::section::Section;
use super::value::Value;
use crate::table::Axis;

/// The keys of the eastward and northward coordinate, with their kind on the globe.
pub(super) type Keys = [(&'static str, Option<Axis>); 2];

const GLOBE: Keys = [("lon", Some(Axis::Longitude)), ("lat", Some(Axis::Latitude))];
const PLANE: Keys = [("x", None), ("y", None)];

/// The coordinates that a section uses.
pub(super) fn keys(section: &Section) -> Keys {
    let [on_globe, on_plane] =
        [GLOBE, PLANE].map(|keys| section.has(keys[1].0) | section.has(keys[0].0));
    if on_globe {
        PLANE.iter().for_each(|(key, _)| section.forbid(key, "lat and lon are given too"));
    }
    if on_plane && !on_globe { PLANE } else { GLOBE }
}

pub(super) fn coordinate(value: Value, axis: Option<Axis>) -> Option<f64> {
    let Some(axis) = axis else {
        return value.number_if(|number| number.abs() <= MAX_NUMBER, "a number within ±1e15");
    };
    let degrees = match value.as_text() {
        Some(text) => axis.read(text),
        None => axis.check(
            value.number_if(f64::is_finite, "a number of degrees, or text such as \"68°48'N\"")?,
        ),
    };
    degrees.map_or_else(|why| value.fault(why), Some)
}

pub(super) fn position(section: &Section) -> Option<Position> {
    let keys = keys(section);
    let [east, north] = keys.map(|(key, axis)| coordinate(section.require(key)?, axis));
    let (x, y) = (east?, north?);
    Some(if keys == PLANE {
        Position::Planar { x, y }
    } else {
        Position::Geographic { lat: y, lon: x }
    })
}

/// `[from, to]` along one coordinate.
pub(super) fn span(value: Value, axis: Option<Axis>) -> Option<[f64; 2]> {
    const SHAPE: &str = "a pair [from, to]";
    let &[from, to] = &value.items(SHAPE)?[..] else { return value.expected(SHAPE) };
    let (from, to) = (coordinate(from, axis), coordinate(to, axis));
    ordered(value, [from?, to?], axis)
}

/// Longitudes run east, so from 170 to −170 ends at 190. Other coordinates must ascend.
pub(super) fn ordered(value: Value, [from, to]: [f64; 2], axis: Option<Axis>) -> Option<[f64; 2]> {
    match axis {
        Some(Axis::Longitude) if (to - from).abs() > 360.0 => {
            value.fault("spans more than 360 degrees")
        }
        Some(Axis::Longitude) if to < from => Some([from, to + 360.0]),
        _ if to < from => value.fault("runs backwards; put the smaller number first"),
        _ => Some([from, to]),
    }
}

/// A box. A side that is left out has no bound.
pub(crate) struct Bounds {
    pub is_planar: bool,
    /// Eastward and northward.
    pub spans: [Option<[f64; 2]>; 2],
}

impl Bounds {
    /// Whether the point is inside or on an edge.
    pub fn contains(&self, point: [f64; 2]) -> bool {
        // An edge at 0.3 holds a point at 0.1 + 0.2.
        const HAIR: f64 = 1e-9;
        (0..2).all(|axis| {
            self.spans[axis].is_none_or(|[from, to]| {
                let along = point[axis] - from + HAIR;
                let along =
                    if axis == 0 && !self.is_planar { along.rem_euclid(360.0) } else { along };
                (0.0..=to - from + 2.0 * HAIR).contains(&along)
            })
        })
    }
}

pub(super) fn bounds(section: &Section) -> Option<Bounds> {
    let keys = keys(section);
    if !keys.iter().any(|(key, _)| section.has(key)) {
        return section.fault("a box needs lat = [south, north], lon = [west, east], or both");
    }
    let spans = keys.map(|(key, axis)| span(section.get(key)?, axis));
    Some(Bounds { is_planar: keys == PLANE, spans })
}
