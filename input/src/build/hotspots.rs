//! Weight in rings around a place.

use super::Builder;
use super::weights::Field;
use crate::spec::Hotspot;

impl Builder<'_> {
    pub(super) fn add_hotspot(&self, hotspot: &Hotspot, field: &Field, weights: &mut [f64]) {
        if self.check_alike(&hotspot.at, hotspot.position, Some(field.sample), "nodes").is_none() {
            return;
        }
        let centre = field.space.point(hotspot.position);
        let nearest = field.space.nearest_of(&field.points, hotspot.position);
        let has_centre = hotspot.rings[0][0] == 0.0;
        let mut holds_any = false;
        for (node, point) in field.points.iter().enumerate() {
            let distance = field.space.distance(&centre, point) * self.spec.distance.units.detour;
            let distance = if has_centre && Some(node) == nearest { 0.0 } else { distance };
            // The edge counts, whichever way it was rounded.
            if let Some([_, bonus]) =
                hotspot.rings.iter().find(|[ring, _]| distance <= ring * (1.0 + 1e-12))
            {
                weights[node] += bonus;
                holds_any = true;
            }
        }
        if !holds_any {
            self.findings.warn(format!("{}: no node lies within the hotspot's rings", hotspot.at));
        }
    }
}
