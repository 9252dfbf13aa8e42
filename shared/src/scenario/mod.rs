//! A validated scenario, and the model's basic quantities: distance, reach, weight and cost.

mod matrix;
mod parts;
mod validate;

use std::ops::Deref;

pub use matrix::DistanceMatrix;
pub use parts::{
    Coverage, Distances, Metric, Mission, Node, Reward, ScenarioParts, Site, VesselType,
};
pub use validate::{ScenarioError, repeats};

use crate::geography::{central_angle, planar_distance};
use crate::{Cost, Fleet, MissionId, NodeId, Position, SiteId, TypeId};

/// A valid scenario. It dereferences to its [`ScenarioParts`], which can no longer change.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    parts: ScenarioParts,
    stations: Vec<SiteId>,
    required_vessels: u64,
    total_capacity: Option<u64>,
}

impl Deref for Scenario {
    type Target = ScenarioParts;
    fn deref(&self) -> &ScenarioParts {
        &self.parts
    }
}

impl Scenario {
    /// Validates `parts`, and reports the first fault.
    pub fn new(parts: ScenarioParts) -> Result<Self, ScenarioError> {
        validate::validate(&parts)?;
        let sites = &parts.sites;
        Ok(Self {
            stations: (0..sites.len())
                .filter(|&at| sites[at].required > 0)
                .map(SiteId::new)
                .collect(),
            required_vessels: sites.iter().map(|site| u64::from(site.required)).sum(),
            total_capacity: sites.iter().map(|site| site.capacity.map(u64::from)).sum(),
            parts,
        })
    }

    /// Gives the parts back, to build a variant from.
    pub fn into_parts(self) -> ScenarioParts {
        self.parts
    }

    /// Every node's id.
    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// Every site's id.
    pub fn site_ids(&self) -> impl ExactSizeIterator<Item = SiteId> + Clone + use<> {
        (0..self.sites.len()).map(SiteId::new)
    }

    /// Every vessel type's id.
    pub fn type_ids(&self) -> impl ExactSizeIterator<Item = TypeId> + Clone + use<> {
        (0..self.types.len()).map(TypeId::new)
    }

    /// Every mission's id.
    pub fn mission_ids(&self) -> impl ExactSizeIterator<Item = MissionId> + Clone + use<> {
        (0..self.missions.len()).map(MissionId::new)
    }

    /// The sites that require vessels.
    pub fn stations(&self) -> &[SiteId] {
        &self.stations
    }

    /// How many vessels the stations need together.
    pub fn required_vessels(&self) -> u64 {
        self.required_vessels
    }

    /// How many vessels the sites hold together; `None` if some site holds any number.
    pub fn total_capacity(&self) -> Option<u64> {
        self.total_capacity
    }

    /// The earth's radius in the scenario's distance unit.
    pub fn earth_radius(&self) -> f64 {
        self.distances.earth_radius_km / self.distances.unit.kilometres()
    }

    /// The distance from a site to a node, detour included. Infinite where a matrix has none.
    pub fn distance(&self, site: SiteId, node: NodeId) -> f64 {
        let at = |position: Option<Position>| position.map_or([0.0; 2], Position::east_north);
        let from = at(self.sites[site.index()].position);
        let to = at(self.nodes[node.index()].position);
        let direct = match &self.distances.metric {
            Metric::GreatCircle => self.earth_radius() * central_angle(from, to),
            Metric::Euclidean => planar_distance(from, to),
            Metric::Matrix(matrix) => matrix.get(site, node).unwrap_or(f64::INFINITY),
        };
        direct * self.distances.detour
    }

    /// What the first vessel in reach of the node earns on the mission.
    pub fn weight(&self, node: NodeId, mission: MissionId) -> f64 {
        let mission = &self.missions[mission.index()];
        let own = mission.demand.as_ref().map(|demand| demand[node.index()]);
        own.unwrap_or(self.nodes[node.index()].weight) * mission.weight
    }

    /// What a fleet costs.
    pub fn cost(&self, fleet: &Fleet) -> Cost {
        self.types.iter().zip(fleet.counts()).map(|(vessel, &count)| vessel.cost * count).sum()
    }

    /// Why the fleet has no deployment, in words; `None` if it has one.
    pub fn why_infeasible(&self, fleet: &Fleet) -> Option<String> {
        let vessels = fleet.vessels();
        let has =
            format_args!("the fleet has {vessels} vessel{}", if vessels == 1 { "" } else { "s" });
        if vessels < self.required_vessels {
            return Some(format!("{has}, but the stations require {}", self.required_vessels));
        }
        let capacity = self.total_capacity.filter(|&capacity| vessels > capacity)?;
        Some(format!("{has}, but the sites' capacities add up to {capacity}"))
    }
}

impl ScenarioParts {
    /// Distance units an hour; `None` for a type with no speed.
    pub fn pace(&self, vessel: TypeId) -> Option<f64> {
        let units = &self.distances;
        let factor = units.speed_unit.kilometres_per_hour() / units.unit.kilometres();
        Some(self.types[vessel.index()].speed? * factor)
    }

    /// How far a type covers on a mission, the edge included; `None` if it cannot do the mission.
    pub fn reach(&self, vessel: TypeId, mission: MissionId) -> Option<f64> {
        let vessel_type = &self.types[vessel.index()];
        if !vessel_type.does(mission) {
            return None;
        }
        match self.coverage {
            Coverage::Range => vessel_type.range,
            Coverage::ResponseTime => {
                Some(self.pace(vessel)? * self.missions[mission.index()].response_hours?)
            }
        }
    }

    /// Every reach that some type has on some mission, ascending, each once.
    pub fn reaches(&self) -> Vec<f64> {
        let missions = (0..self.missions.len()).map(MissionId::new);
        let mut reaches: Vec<f64> = (0..self.types.len())
            .flat_map(|vessel| {
                missions.clone().filter_map(move |mission| self.reach(TypeId::new(vessel), mission))
            })
            .collect();
        reaches.sort_by(f64::total_cmp);
        reaches.dedup();
        reaches
    }
}
