//! Reads the polygons of a GeoJSON file: an area, or land of the user's own.

use std::ops::ControlFlow;

use serde_json::Value;

use super::Ring;
use crate::fault::{Fault, Location};
use crate::files::Source;
use crate::limits::{MAX_HELD_BYTES, MAX_POLYGON_POINTS};
use crate::words::grouped;
use crate::{geojson, text};

/// Long edges are cut to this many degrees, where a great circle keeps within metres of them.
const LONGEST_EDGE: f64 = 0.1;

pub(crate) fn read_polygons(source: &Source) -> Result<Vec<Ring>, Fault> {
    source.check_size(MAX_HELD_BYTES)?;
    let head = source.head(text::HEAD_BYTES)?;
    let encoding = text::detect(&head, None).map_err(|why| source.fault(why))?;
    let mut polygons = Polygons::default();
    let mut fault = None;
    geojson::scan(source, encoding, &mut |feature| match polygons.add(feature.geometry()) {
        Ok(()) => ControlFlow::Continue(()),
        Err(why) => {
            let at = Location::line(&source.name, feature.line);
            fault = Some(at.fault(format!("feature {}: {why}", feature.number)));
            ControlFlow::Break(())
        }
    })?;
    if polygons.rings.is_empty() && fault.is_none() {
        return Err(source.fault("the file has no Polygon or MultiPolygon; lines enclose nothing"));
    }
    fault.map_or(Ok(polygons.rings), Err)
}

#[derive(Default)]
struct Polygons {
    rings: Vec<Ring>,
    points: usize,
}

fn list(value: &Value) -> Result<&[Value], String> {
    let items = value.as_array().map(Vec::as_slice);
    items.ok_or_else(|| "a polygon must be a list of rings, each a list of [lon, lat]".into())
}

impl Polygons {
    fn add(&mut self, geometry: &Value) -> Result<(), String> {
        let coordinates = &geometry["coordinates"];
        match geometry["type"].as_str() {
            Some("Polygon") => self.add_polygon(coordinates),
            Some("MultiPolygon") => {
                list(coordinates)?.iter().try_for_each(|it| self.add_polygon(it))
            }
            Some("GeometryCollection") => {
                list(&geometry["geometries"])?.iter().try_for_each(|part| self.add(part))
            }
            _ => Ok(()),
        }
    }

    fn add_polygon(&mut self, rings: &Value) -> Result<(), String> {
        for (number, ring) in list(rings)?.iter().enumerate() {
            let corners = list(ring)?.iter().map(corner).collect::<Result<Vec<_>, _>>()?;
            if corners.len() < 3 {
                return Err("a ring needs at least three corners".into());
            }
            let points = self.trace(&corners)?;
            self.rings.push(Ring::new(points, number > 0));
        }
        Ok(())
    }

    /// Walks round the corners and back to the first, in short steps and with no jump in longitude.
    fn trace(&mut self, corners: &[[f64; 2]]) -> Result<Vec<[f64; 2]>, String> {
        let mut points = vec![corners[0]];
        let (mut shift, glued) = (0.0, steps_over_seam(corners));
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let start = [from[0] + shift, from[1]];
            let east = to[0] - from[0];
            let along_pole = from[1].abs() == 90.0 && to[1] == from[1];
            match east.abs() {
                span if span <= 180.0 || along_pole => {}
                // From −180 to 180 is the edge of a cap or a belt, unless it only steps over the seam.
                360.0 if !glued => {}
                270.0.. => shift -= 360_f64.copysign(east),
                _ => {
                    return Err(format!(
                        "the edge from longitude {} to {} could go either way round the globe; \
                         add a corner between them",
                        from[0], to[0]
                    ));
                }
            }
            let end = [to[0] + shift, to[1]];
            let span = (end[0] - start[0]).abs().max((end[1] - start[1]).abs());
            let steps = (span / LONGEST_EDGE).ceil() as usize;
            self.points += steps + 1;
            if self.points > MAX_POLYGON_POINTS {
                let limit = grouped(MAX_POLYGON_POINTS);
                return Err(format!(
                    "the polygons are past the limit of {limit} points; simplify them"
                ));
            }
            let between = |step: usize| {
                [0, 1].map(|at| start[at] + (end[at] - start[at]) * step as f64 / steps as f64)
            };
            points.extend((1..steps).map(between).chain((steps > 0).then_some(end)));
        }
        if shift.abs() > 360.0 {
            return Err("a ring goes round the globe more than once".into());
        }
        Ok(points)
    }
}

/// Whether a ring passes from 180 to −180 on its way, as one glued from two halves does.
fn steps_over_seam(corners: &[[f64; 2]]) -> bool {
    corners.windows(4).any(|run| {
        let near = |a: usize, b: usize| (1e-9..90.0).contains(&(run[a][0] - run[b][0]).abs());
        (run[1][0] - run[2][0]).abs() == 360.0 && near(0, 1) && near(2, 3)
    })
}

fn corner(value: &Value) -> Result<[f64; 2], String> {
    match (value[0].as_f64(), value[1].as_f64()) {
        (Some(lon), Some(lat)) if lon.abs() <= 360.0 && lat.abs() <= 90.0 + 1e-6 => {
            Ok([lon, lat.clamp(-90.0, 90.0)])
        }
        (Some(lon), Some(lat)) => Err(format!(
            "[{lon}, {lat}] is not [lon, lat] in degrees; swap them, or save the file in WGS 84 (EPSG:4326)"
        )),
        _ => Err("each corner must be two numbers, [lon, lat]".into()),
    }
}
