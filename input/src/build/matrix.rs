//! `metric = "matrix"`: a row for each pair of a site and a node.

use fleetsweep_shared::limits::MAX_DISTANCES;
use fleetsweep_shared::{DistanceMatrix, NodeId};
use foldhash::HashMap;

use super::Builder;
use super::places::Places;
use crate::fault::{Fault, Location};
use crate::spec::{LINK_FIELDS, TableSpec};
use crate::table::{Record, Table};
use crate::words::{quoted, suggestion};

/// Finds nodes or sites by their ids.
struct Ids<'a> {
    kind: &'static str,
    all: Vec<&'a str>,
    index: HashMap<&'a str, usize>,
}

impl<'a> Ids<'a> {
    fn new(kind: &'static str, ids: impl Iterator<Item = &'a str>) -> Self {
        let all: Vec<&str> = ids.collect();
        Self { kind, index: all.iter().copied().zip(0..).collect(), all }
    }

    fn find(&self, row: &Record, column: usize, others: &Self) -> Result<usize, Fault> {
        let id = row.name(column)?;
        self.index.get(id).copied().ok_or_else(|| {
            let advice = if others.index.contains_key(id) {
                "are from and to swapped? A row goes from a site to a node".into()
            } else {
                suggestion(id, self.all.iter().copied())
            };
            row.fault(column, &format!("is not the id of a {}; {advice}", self.kind))
        })
    }
}

impl Builder<'_> {
    /// The columns `from`, `to` and `distance`.
    pub(super) fn link_columns(&self, table: &Table) -> Option<[usize; 3]> {
        let [from, to, distance] = ["from", "to", "distance"].map(|field| table.required(field));
        table.check_unit(distance, "unit", self.spec.distance.units.unit.symbol());
        Some([from?, to?, distance?])
    }

    pub(super) fn matrix(&self, spec: &TableSpec, places: &Places) -> Option<DistanceMatrix> {
        let findings = self.findings;
        let source = self.open(&spec.file)?;
        let table =
            Table::open(&source, &spec.options, &spec.options.wanted(LINK_FIELDS), findings)?;
        let [from, to, distance] = self.link_columns(&table)?;
        let sites = Ids::new("site", places.sites.iter().map(|site| &*site.id));
        let nodes = Ids::new("node", places.nodes.iter().map(|node| &*node.id));
        let mut rows: Vec<Vec<(NodeId, u32, f64)>> = vec![Vec::new(); places.sites.len()];
        table.read("distance", Some(MAX_DISTANCES), |row| {
            let site = findings.keep(sites.find(row, from, &nodes));
            let node = findings.keep(nodes.find(row, to, &sites));
            if let (Some(site), Some(node), Some(distance)) =
                (site, node, findings.keep(row.amount(distance)))
            {
                rows[site].push((
                    NodeId::new(node),
                    row.line().try_into().unwrap_or(u32::MAX),
                    distance,
                ));
            }
        })?;
        let mut matrix = DistanceMatrix::default();
        for (site, mut row) in rows.into_iter().enumerate() {
            row.sort_unstable_by_key(|&(node, line, _)| (node, line));
            row.dedup_by(|&mut (node, line, distance), &mut (first_node, first_line, first)| {
                if node == first_node && distance != first && !findings.is_full() {
                    let (from, to) = (quoted(sites.all[site]), quoted(nodes.all[node.index()]));
                    let message = format!("from {from} to {to} is {distance} here, but {first} on line {first_line}; keep one");
                    findings.fault(&Location::line(&source.name, line.into()), message);
                }
                node == first_node
            });
            matrix.push_site(row.into_iter().map(|(node, _, distance)| (node, distance)));
        }
        Some(matrix)
    }
}
