//! Every column of a scenario, computed once and shared by all fleets.
//!
//! Cells lie mission after mission. Runs are stored once for each distinct reach, whichever types
//! and missions have it, and missions on which a type has the same reach share one pricing pass.

use std::ops::Range;

use fleetsweep_shared::{Fleet, Placement, ReachIndex, Run, Scenario, SiteId, TypeId};

use super::kernel::RunTable;
use super::sets::CoverSets;
use super::{Columns, Grain, Group, Rewards};

/// Scaled weights add up to less than 2 to this power, so that prices suit the kernel's integers.
const WEIGHT_BITS: i32 = 50;

/// A site with a station or a capacity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SiteLimit {
    pub required: u32,
    /// `u32::MAX` where there is none.
    pub capacity: u32,
}

impl SiteLimit {
    pub fn is_capped(self) -> bool {
        self.capacity != u32::MAX
    }
}

/// A coarse bitmap of what lies around a site. Near sites share many bits, whatever the metric.
type Surroundings = [u64; 8];

#[derive(Debug)]
pub(crate) struct Layout {
    pub rewards: Rewards,
    /// A power of two that every weight is multiplied by.
    pub scale: f64,
    weight_grain: Grain,
    pub limits: Vec<SiteLimit>,
    limit_of_site: Vec<u32>,
    /// The sites worth using. Column `type × sites + i` is on site `i` of these.
    sites: Vec<SiteId>,
    surroundings: Vec<Surroundings>,
    weights: Vec<f64>,
    /// Cells in each mission.
    width: usize,
    tables: Vec<RunTable>,
    /// For each type, its missions with the table of its reach on each.
    roles: Vec<Vec<Role>>,
}

#[derive(Clone, Copy, Debug)]
struct Role {
    mission: usize,
    table: usize,
}

impl Layout {
    /// Fails, with the reason in words, if the coverage sets would not fit in memory.
    pub fn new(index: &ReachIndex, threads: usize) -> Result<Self, String> {
        let scenario = &**index.scenario();
        let reaches = scenario.reaches();
        let CoverSets { sites, tables, layers } = CoverSets::new(index, &reaches, threads)?;
        let width = layers[0].len();
        let mut weights = layers.concat();
        let total: f64 = weights.iter().sum();
        let exponent = (total.to_bits() >> 52) as i32 - 1022;
        let scale = 2_f64.powi((WEIGHT_BITS - exponent).min(900));
        weights.iter_mut().for_each(|weight| *weight *= scale);
        let roles = (scenario.type_ids())
            .map(|vessel| {
                let able = scenario
                    .mission_ids()
                    .filter_map(|mission| Some((mission, scenario.reach(vessel, mission)?)));
                able.map(|(mission, reach)| Role {
                    mission: mission.index(),
                    table: reaches.partition_point(|&shorter| shorter < reach),
                })
                .collect()
            })
            .collect();
        let (limits, limit_of_site) = site_limits(scenario);
        Ok(Self {
            rewards: Rewards::new(scenario.reward),
            scale,
            weight_grain: Grain::of(&weights),
            limits,
            limit_of_site,
            surroundings: surroundings(scenario, &sites, &tables, width),
            sites,
            weights,
            width,
            tables,
            roles,
        })
    }

    /// The values that the scaled objective of a fleet of this size can have.
    pub fn grain(&self, vessels: u64) -> Grain {
        self.weight_grain
            .with_shares(self.rewards.steps().iter().take(vessels as usize).map(|step| step[0]))
    }

    /// A group for each type, with no vessels for those that the fleet lacks.
    pub fn groups(&self, fleet: &Fleet) -> Vec<Group> {
        let sites = self.sites.len();
        let counts = fleet.counts().iter().enumerate();
        counts
            .map(|(vessel, &vessels)| Group {
                vessels,
                columns: vessel * sites..(vessel + 1) * sites,
            })
            .collect()
    }

    /// The column of a placement, if its type exists and its site is worth using.
    pub fn column(&self, placement: Placement) -> Option<usize> {
        let slot = self.sites.binary_search(&placement.site).ok()?;
        (placement.vessel.index() < self.roles.len())
            .then(|| placement.vessel.index() * self.sites.len() + slot)
    }

    /// The site's place in `limits`, if it has a station or a capacity.
    #[inline]
    pub fn limit_of(&self, site: SiteId) -> Option<usize> {
        Some(self.limit_of_site[site.index()] as usize).filter(|&limit| limit < self.limits.len())
    }

    /// From 0 for sites with the same surroundings to 1 for sites that share none.
    #[inline]
    pub fn remoteness(&self, a: SiteId, b: SiteId) -> f32 {
        let (mut differing, mut either) = (0, 1);
        for (a, b) in self.surroundings[a.index()].iter().zip(&self.surroundings[b.index()]) {
            differing += (a ^ b).count_ones();
            either += (a | b).count_ones();
        }
        (differing + u32::from(a != b)) as f32 / either as f32
    }

    /// The type's distinct tables.
    fn passes(&self, vessel: usize) -> impl Iterator<Item = usize> {
        let roles = &self.roles[vessel];
        let is_first = move |&(at, role): &(usize, &Role)| {
            roles[..at].iter().all(|earlier| earlier.table != role.table)
        };
        roles.iter().enumerate().filter(is_first).map(|(_, role)| role.table)
    }
}

impl Columns for Layout {
    fn weights(&self) -> &[f64] {
        &self.weights
    }

    fn column_count(&self) -> usize {
        self.roles.len() * self.sites.len()
    }

    #[inline]
    fn placement(&self, column: usize) -> Placement {
        let (column, sites) = (column as u32, self.sites.len() as u32);
        Placement { vessel: TypeId(column / sites), site: self.sites[(column % sites) as usize] }
    }

    #[inline]
    fn for_each_run(&self, column: usize, mut visit: impl FnMut(Run)) {
        let (vessel, slot) = (column / self.sites.len(), column % self.sites.len());
        for role in &self.roles[vessel] {
            let offset = (role.mission * self.width) as u32;
            for run in self.tables[role.table].row(slot) {
                visit(Run { start: run.start + offset, end: run.end + offset });
            }
        }
    }

    fn price(&self, prefix: &[i64], group: Range<usize>, prices: &mut [i64]) {
        prices.fill(0);
        let Some(vessel) = group.start.checked_div(self.sites.len()) else { return };
        let mut summed = Vec::new();
        for table in self.passes(vessel) {
            let sharing = self.roles[vessel].iter().filter(|role| role.table == table);
            let mut layers =
                sharing.map(|role| &prefix[role.mission * self.width..][..=self.width]);
            let mut combined = layers.next().unwrap_or_default();
            summed.clear();
            for layer in layers {
                if summed.is_empty() {
                    summed.extend_from_slice(combined);
                }
                summed
                    .iter_mut()
                    .zip(layer)
                    .for_each(|(sum, value): (&mut i64, _)| *sum = sum.wrapping_add(*value));
            }
            if !summed.is_empty() {
                combined = &summed;
            }
            self.tables[table].add_prices(combined, 0..self.sites.len(), prices);
        }
    }
}

fn site_limits(scenario: &Scenario) -> (Vec<SiteLimit>, Vec<u32>) {
    let mut limits = Vec::new();
    let limit_of_site = (scenario.sites.iter())
        .map(|site| {
            if site.required == 0 && site.capacity.is_none_or(|capacity| capacity == 0) {
                return u32::MAX;
            }
            limits.push(SiteLimit {
                required: site.required,
                capacity: site.capacity.unwrap_or(u32::MAX),
            });
            limits.len() as u32 - 1
        })
        .collect();
    (limits, limit_of_site)
}

fn surroundings(
    scenario: &Scenario,
    sites: &[SiteId],
    tables: &[RunTable],
    width: usize,
) -> Vec<Surroundings> {
    let bits = 8 * size_of::<Surroundings>();
    let mut all = vec![Surroundings::default(); scenario.sites.len()];
    if let Some(table) = tables.last() {
        for (slot, site) in sites.iter().enumerate() {
            for run in table.row(slot) {
                let bit_of = |cell: u32| cell as usize * bits / width;
                for bit in bit_of(run.start)..=bit_of(run.end - 1) {
                    all[site.index()][bit / 64] |= 1 << (bit % 64);
                }
            }
        }
    }
    all
}
