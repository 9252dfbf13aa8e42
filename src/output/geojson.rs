//! A deployment as GeoJSON features.

use fleetsweep_shared::{FleetResult, Scorer};
use serde_json::{Value, json};

/// A point for each vessel.
pub(crate) fn features(scorer: &Scorer, result: &FleetResult) -> Vec<Value> {
    let scenario = scorer.scenario();
    let placements =
        result.outcome.solution().into_iter().flat_map(|it| it.deployment.placements());
    let features = placements.map(|placed| {
        let site = &scenario.sites[placed.site.index()];
        let point = site.position.map(|at| json!({"type": "Point", "coordinates": at.east_north()}));
        let vessel = &scenario.types[placed.vessel.index()].name;
        json!({"type": "Feature", "geometry": point, "properties": {"vessel": vessel, "site": site.id}})
    });
    features.collect()
}
