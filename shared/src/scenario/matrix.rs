//! A sparse table of distances from sites to nodes.

use crate::{NodeId, SiteId};

/// Distances from sites to nodes. A missing pair is out of reach.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DistanceMatrix {
    row_ends: Vec<usize>,
    nodes: Vec<NodeId>,
    distances: Vec<f64>,
}

impl DistanceMatrix {
    /// Adds the distances from the next site, in any order.
    pub fn push_site(&mut self, row: impl IntoIterator<Item = (NodeId, f64)>) {
        let mut row: Vec<_> = row.into_iter().collect();
        row.sort_by_key(|&(node, _)| node);
        self.nodes.extend(row.iter().map(|&(node, _)| node));
        self.distances.extend(row.iter().map(|&(_, distance)| distance));
        self.row_ends.push(self.nodes.len());
    }

    /// How many sites have been added.
    pub fn site_count(&self) -> usize {
        self.row_ends.len()
    }

    /// How many pairs have a distance.
    pub fn pair_count(&self) -> usize {
        self.nodes.len()
    }

    /// The nodes that have a distance from `site`, ascending, and those distances.
    pub fn row(&self, site: SiteId) -> (&[NodeId], &[f64]) {
        let start = site.index().checked_sub(1).map_or(0, |before| self.row_ends[before]);
        let end = self.row_ends[site.index()];
        (&self.nodes[start..end], &self.distances[start..end])
    }

    /// The distance of one pair, before the detour.
    pub fn get(&self, site: SiteId, node: NodeId) -> Option<f64> {
        let (nodes, distances) = self.row(site);
        nodes.binary_search(&node).ok().map(|at| distances[at])
    }
}
