//! The whole model of one fleet, with none of the solver's reductions:
//!
//! ```text
//! maximise    Σ weight(node, mission) · decay^(k−1) · y[mission, node, k]
//! subject to  Σ_k y[mission, node, k] ≤ Σ x[type, site] over those that cover the node
//!             required(site) ≤ Σ_type x[type, site] ≤ capacity(site)
//!             Σ_site x[type, site] = the fleet's count,   x whole,   0 ≤ y ≤ 1
//! ```
//!
//! Only what must be 0 is left out: types that the fleet lacks, demand with no weight or out of
//! all reach, and levels `k` beyond the number of vessels that can do the mission.

mod solve;

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use fleetsweep_shared::{Fleet, FleetError, MissionId, NodeId, Scenario, Scorer, SiteId, TypeId};

use super::formats::{self, Labels};
use super::{Column, Model, ModelFormat, Relation};
pub(crate) use solve::solve_plain;

/// About 1 GB to hold, and several times that in a general solver.
const MAX_ENTRIES: usize = 60_000_000;

/// Why a fleet has no plain model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// The fleet is not one of the scenario.
    #[error(transparent)]
    Fleet(#[from] FleetError),
    /// The model would not fit in memory.
    #[error(
        "the plain model would have more than {MAX_ENTRIES} entries; use fewer nodes or sites, or \
         the default solver, which never builds it"
    )]
    TooLarge,
}

/// One fleet's whole model as a mixed-integer programme, for other solvers to read.
#[derive(Debug)]
pub struct PlainModel {
    scenario: Arc<Scenario>,
    fleet: Fleet,
    model: Model,
    columns: Vec<Name>,
    rows: Vec<Name>,
}

/// What a column or row stands for. Files number things from 1, in the scenario's order.
#[derive(Clone, Copy, Debug)]
enum Name {
    Vessels(TypeId, SiteId),
    Level(MissionId, NodeId, u32),
    Cover(MissionId, NodeId),
    Station(SiteId),
    Capacity(SiteId),
    Count(TypeId),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Vessels(vessel, site) => write!(f, "x_{}_{}", vessel.0 + 1, site.0 + 1),
            Self::Level(mission, node, k) => write!(f, "y_{}_{}_{k}", mission.0 + 1, node.0 + 1),
            Self::Cover(mission, node) => write!(f, "cover_{}_{}", mission.0 + 1, node.0 + 1),
            Self::Station(site) => write!(f, "station_{}", site.0 + 1),
            Self::Capacity(site) => write!(f, "capacity_{}", site.0 + 1),
            Self::Count(vessel) => write!(f, "fleet_{}", vessel.0 + 1),
        }
    }
}

impl PlainModel {
    /// Builds the model. An infeasible fleet gives an infeasible model.
    pub fn new(scorer: &Scorer, fleet: &Fleet) -> Result<Self, ModelError> {
        let scenario = scorer.scenario();
        fleet.check(scenario)?;
        let mut plain = Self {
            scenario: scenario.clone(),
            fleet: fleet.clone(),
            model: Model::default(),
            columns: Vec::new(),
            rows: Vec::new(),
        };
        let mut types: Vec<_> = scenario.type_ids().filter(|&id| fleet.count(id) > 0).collect();
        if types.is_empty() {
            // The file formats have no way to write a row without a column.
            types.push(TypeId::new(0));
        }
        let mut room = MAX_ENTRIES;
        spend(&mut room, 4 * types.len() * scenario.sites.len())?;
        let vessels = plain.add_vessels(&types);
        for mission in scenario.mission_ids() {
            plain.add_cover(scorer, mission, &vessels, &mut room)?;
        }
        Ok(plain)
    }

    /// Writes the model, led by comments that explain its names.
    pub fn write(&self, format: ModelFormat, to: impl Write) -> io::Result<()> {
        let labels = Labels { notes: &self.notes(), columns: &self.columns, rows: &self.rows };
        let mut to = BufWriter::with_capacity(1 << 16, to);
        formats::write(&self.model, &labels, format, &mut to)?;
        to.flush()
    }

    fn add_row(
        &mut self,
        name: Name,
        terms: impl IntoIterator<Item = (Column, f64)>,
        relation: Relation,
        limit: u32,
    ) {
        self.rows.push(name);
        self.model.add_row(terms, relation, limit.into());
    }

    /// Adds `x` with the rows on it alone, and returns each type's column for every site.
    fn add_vessels(&mut self, types: &[TypeId]) -> Vec<(TypeId, Vec<Column>)> {
        let scenario = self.scenario.clone();
        let mut vessels = Vec::new();
        for &vessel in types {
            let count = self.fleet.count(vessel);
            let columns: Vec<Column> = (scenario.site_ids())
                .map(|site| {
                    self.columns.push(Name::Vessels(vessel, site));
                    self.model.add_integer(0.0, 0.0..=count.into())
                })
                .collect();
            let terms = columns.iter().map(|&column| (column, 1.0));
            self.add_row(Name::Count(vessel), terms, Relation::Equal, count);
            vessels.push((vessel, columns));
        }
        for (id, site) in scenario.site_ids().zip(&scenario.sites) {
            let here = || vessels.iter().map(|(_, columns)| (columns[id.index()], 1.0));
            if site.required > 0 {
                self.add_row(Name::Station(id), here(), Relation::AtLeast, site.required);
            }
            if let Some(capacity) = site.capacity {
                self.add_row(Name::Capacity(id), here(), Relation::AtMost, capacity);
            }
        }
        vessels
    }

    /// Adds one mission's `y` and coverage rows.
    fn add_cover(
        &mut self,
        scorer: &Scorer,
        mission: MissionId,
        vessels: &[(TypeId, Vec<Column>)],
        room: &mut usize,
    ) -> Result<(), ModelError> {
        let (scenario, index) = (scorer.scenario(), scorer.index());
        let mut covering = vec![Vec::new(); scenario.nodes.len()];
        let mut able = 0;
        for (vessel, columns) in vessels {
            let Some(reach) = scenario.reach(*vessel, mission) else { continue };
            able += self.fleet.count(*vessel) as usize;
            for (site, &column) in scenario.site_ids().zip(columns) {
                let mut runs = [Vec::new()];
                index.append_runs(site, &[reach], &mut runs);
                for run in &runs[0] {
                    let nodes = &index.order()[run.start as usize..run.end as usize];
                    spend(room, nodes.len())?;
                    nodes.iter().for_each(|node| covering[node.index()].push(column));
                }
            }
        }
        let shares: Vec<f64> = scenario.reward.shares().take(able).collect();
        for (node, covering) in scenario.node_ids().zip(covering) {
            let weight = scenario.weight(node, mission);
            if weight == 0.0 || covering.is_empty() || shares.is_empty() {
                continue;
            }
            spend(room, 4 * shares.len())?;
            let mut terms = Vec::with_capacity(shares.len() + covering.len());
            for (k, share) in (1..).zip(&shares) {
                self.columns.push(Name::Level(mission, node, k));
                terms.push((self.model.add_continuous(weight * share, 0.0..=1.0), 1.0));
            }
            terms.extend(covering.into_iter().map(|column| (column, -1.0)));
            self.add_row(Name::Cover(mission, node), terms, Relation::AtMost, 0);
        }
        Ok(())
    }

    fn notes(&self) -> Vec<String> {
        let scenario = &self.scenario;
        let mut notes = vec![
            format!("Fleetsweep: {}", scenario.name),
            "x_T_S: vessels of type T on site S.".into(),
            "y_M_N_K: node N has at least K vessels in reach on mission M.".into(),
            "Types, sites, missions and nodes count from 1, in the scenario's order.".into(),
        ];
        for (number, (vessel, count)) in (1..).zip(scenario.types.iter().zip(self.fleet.counts())) {
            notes.push(format!("type {number} ({count} in the fleet): {}", vessel.name));
        }
        let missions = (1..).zip(&scenario.missions);
        notes.extend(missions.map(|(at, mission)| format!("mission {at}: {}", mission.name)));
        notes
            .extend((1..).zip(&scenario.sites).map(|(at, site)| format!("site {at}: {}", site.id)));
        notes
    }
}

/// Takes entries from what is left of [`MAX_ENTRIES`]. A column takes the memory of four.
fn spend(room: &mut usize, entries: usize) -> Result<(), ModelError> {
    *room = room.checked_sub(entries).ok_or(ModelError::TooLarge)?;
    Ok(())
}
