//! A deployment as GeoJSON features: a point for each vessel, and a shape for each of its reaches.

mod disc;

use fleetsweep_shared::{FleetResult, Metric, NodeId, Placement, Position, Scenario};
use serde_json::{Value, json};

use super::Yardstick;
use super::json::Times;

/// The features of one result. A fleet with no vessel to show is one feature with no geometry.
pub(crate) fn features(yardstick: Yardstick<'_>, result: &FleetResult) -> Vec<Value> {
    let scenario = yardstick.scenario();
    let solution = result.outcome.solution();
    let times = json!(solution.and_then(|solution| Times::of(yardstick, &solution.deployment)));
    let feature = |kind: &str, geometry: Option<Value>, more: Value| {
        let mut properties = json!({
            "kind": kind,
            "fleet": result.fleet.to_string(),
            "cost": scenario.cost(&result.fleet).to_f64(),
            "status": result.outcome.status().as_str(),
            "objective_kind": yardstick.kind(),
            "objective": solution.map(|solution| solution.objective),
        });
        for (key, value) in [&times, &more].into_iter().filter_map(Value::as_object).flatten() {
            properties[key] = value.clone();
        }
        json!({"type": "Feature", "geometry": geometry, "properties": properties})
    };
    // GIS programs draw in order, so the vessels come last and lie on top.
    let (mut reaches, mut vessels) = (Vec::new(), Vec::new());
    for (placed, number) in solution.iter().flat_map(|it| it.deployment.placements()).zip(1_u32..) {
        let site = &scenario.sites[placed.site.index()];
        let vessel = &scenario.types[placed.vessel.index()].name;
        let mut about = json!({"number": number, "vessel": vessel, "site": site.id});
        let point =
            site.position.map(|at| json!({"type": "Point", "coordinates": coordinates(at)}));
        vessels.push(feature("vessel", point, about.clone()));

        let mut missions: Vec<(f64, &str)> = (scenario.mission_ids().zip(&scenario.missions))
            .filter_map(|(id, mission)| Some((scenario.reach(placed.vessel, id)?, &*mission.name)))
            .collect();
        missions.sort_by(|a, b| b.0.total_cmp(&a.0));
        for alike in missions.chunk_by(|a, b| a.0 == b.0) {
            let reach = alike[0].0;
            about["missions"] = alike.iter().map(|it| it.1).collect::<Vec<_>>().join(", ").into();
            about["reach"] = reach.into();
            if let Some(fade) = yardstick.fade() {
                about["fades_to"] = (reach * fade).into();
            }
            about["unit"] = scenario.distances.unit.symbol().into();
            reaches.push(feature("reach", shape(scenario, *placed, reach), about.clone()));
        }
    }
    if vessels.is_empty() {
        return vec![feature("fleet", None, json!({"reason": result.outcome.reason()}))];
    }
    reaches.append(&mut vessels);
    reaches
}

/// GeoJSON wants longitudes from −180 to 180.
fn coordinates(position: Position) -> [f64; 2] {
    match position {
        Position::Geographic { lat, lon } if lon.abs() > 180.0 => {
            [((lon - 360_f64.copysign(lon)) * 1e9).round() / 1e9, lat]
        }
        _ => position.east_north(),
    }
}

/// A disc where the reach is one. By road, around land, or where the vessel lacks a trait that a
/// node in the disc needs, it is not, so it is the nodes that the vessel covers.
fn shape(scenario: &Scenario, placed: Placement, reach: f64) -> Option<Value> {
    let (site, traits) = (placed.site, scenario.types[placed.vessel.index()].traits);
    let may_serve = |node: NodeId| traits.meet(scenario.nodes[node.index()].needs);
    let is_near = |node: NodeId| scenario.distance(site, node) <= reach;
    let is_whole = || scenario.node_ids().all(|node| may_serve(node) || !is_near(node));
    let radius = reach / scenario.distances.detour;
    let centre = scenario.sites[site.index()].position.map(coordinates).filter(|_| radius > 0.0);
    let (rings, candidates) = match &scenario.distances.metric {
        Metric::Matrix(matrix) => (None, Some(matrix.row(site).0)),
        Metric::Euclidean => (centre.map(|centre| vec![disc::on_plane(centre, radius)]), None),
        Metric::GreatCircle => (
            centre.and_then(|centre| disc::on_globe(centre, radius / scenario.earth_radius())),
            None,
        ),
    };
    if let Some(rings) = rings.filter(|_| scenario.traits.is_empty() || is_whole()) {
        let polygons: Vec<_> = rings.into_iter().map(|ring| [ring]).collect();
        return Some(json!({"type": "MultiPolygon", "coordinates": polygons}));
    }
    let candidates = candidates.map_or_else(|| scenario.node_ids().collect(), <[_]>::to_vec);
    let points: Vec<[f64; 2]> = (candidates.into_iter())
        .filter(|&node| may_serve(node) && is_near(node))
        .filter_map(|node| scenario.nodes[node.index()].position.map(coordinates))
        .collect();
    (!points.is_empty()).then(|| json!({"type": "MultiPoint", "coordinates": points}))
}
