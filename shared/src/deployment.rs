//! A deployment: a site for every vessel of a fleet.

use std::collections::BTreeMap;

use crate::{Fleet, Scenario, SiteId, TypeId};

/// One vessel on one site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Placement {
    /// The vessel's type.
    pub vessel: TypeId,
    /// Where it stands.
    pub site: SiteId,
}

/// A placement for every vessel, ordered by type and then by site.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Deployment(Vec<Placement>);

/// Why a deployment is not one of its fleet.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DeploymentError {
    /// A placement names a type or site that does not exist.
    #[error("the deployment names a vessel type or site that the scenario lacks")]
    Unknown,
    /// It places other vessels than the fleet has.
    #[error("the deployment places the fleet {0}, which is another")]
    OtherFleet(Fleet),
    /// A station has too few vessels.
    #[error("station {0:?} is short of vessels")]
    StationShort(String),
    /// A site has too many vessels.
    #[error("site {0:?} is over its capacity")]
    OverCapacity(String),
    /// A vessel lacks a trait that its site needs.
    #[error("a vessel on site {0:?} lacks a trait that the site needs")]
    Unequipped(String),
}

impl FromIterator<Placement> for Deployment {
    fn from_iter<I: IntoIterator<Item = Placement>>(placements: I) -> Self {
        let mut placements: Vec<_> = placements.into_iter().collect();
        placements.sort_unstable();
        Self(placements)
    }
}

impl Deployment {
    /// One entry for each vessel.
    pub fn placements(&self) -> &[Placement] {
        &self.0
    }

    /// Checks that it places exactly `fleet`, mans every station, fills no site past its capacity,
    /// and meets the needs of the sites that it uses.
    pub fn check(&self, scenario: &Scenario, fleet: &Fleet) -> Result<(), DeploymentError> {
        let mut counts = vec![0; scenario.types.len()];
        let mut standing = BTreeMap::<SiteId, u32>::new();
        for placement in &self.0 {
            let site =
                scenario.sites.get(placement.site.index()).ok_or(DeploymentError::Unknown)?;
            *counts.get_mut(placement.vessel.index()).ok_or(DeploymentError::Unknown)? += 1;
            if !scenario.types[placement.vessel.index()].traits.meet(site.needs) {
                return Err(DeploymentError::Unequipped(site.id.clone()));
            }
            let here = standing.entry(placement.site).or_default();
            *here += 1;
            if site.capacity.is_some_and(|capacity| *here > capacity) {
                return Err(DeploymentError::OverCapacity(site.id.clone()));
            }
        }
        if counts != fleet.counts() {
            return Err(DeploymentError::OtherFleet(Fleet::new(counts)));
        }
        for station in scenario.stations() {
            let site = &scenario.sites[station.index()];
            if standing.get(station).copied().unwrap_or(0) < site.required {
                return Err(DeploymentError::StationShort(site.id.clone()));
            }
        }
        Ok(())
    }
}
