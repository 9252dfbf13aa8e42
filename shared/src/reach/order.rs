//! Node orders that keep neighbours together: rows for grids, a Hilbert curve or strips for
//! scattered points, and nearest sites for a matrix.

use crate::{DistanceMatrix, Metric, NodeId, Position, Scenario};

/// The orders worth trying on this scenario; at least one.
pub(super) fn candidates(scenario: &Scenario) -> Vec<Vec<NodeId>> {
    let mut orders = Vec::new();
    let points: Option<Vec<[f64; 2]>> =
        scenario.nodes.iter().map(|node| node.position.map(Position::east_north)).collect();
    if let Some(mut points) = points {
        if let Some(Position::Geographic { .. }) = scenario.nodes[0].position {
            unwrap_longitudes(&mut points);
        }
        let sorted = [0, 1].map(|axis| sorted_along(&points, axis));
        for (axis, order) in sorted.iter().enumerate() {
            let lines =
                order.chunk_by(|a, b| points[a.index()][axis] == points[b.index()][axis]).count();
            if lines * lines <= 16 * points.len() {
                orders.push(order.clone());
            }
        }
        if orders.is_empty() {
            orders.push(hilbert(&sorted));
            orders.push(strips(&points, &sorted[1]));
        }
    }
    if let Metric::Matrix(matrix) = &scenario.distances.metric {
        orders.push(by_nearest_sites(scenario, matrix));
    }
    orders
}

/// Moves longitudes to within half a turn of the first, so that no area is cut at the 180th meridian.
fn unwrap_longitudes(points: &mut [[f64; 2]]) {
    let origin = points[0][0];
    for [lon, _] in points {
        *lon -= 360.0 * libm::round((*lon - origin) / 360.0);
    }
}

fn sorted_along(points: &[[f64; 2]], axis: usize) -> Vec<NodeId> {
    let mut keyed: Vec<_> = (points.iter().enumerate())
        .map(|(at, point)| (point[axis], point[1 - axis], NodeId::new(at)))
        .collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.total_cmp(&b.1)));
    keyed.into_iter().map(|(.., node)| node).collect()
}

/// About √n strips of equal counts from south to north, each from west to east.
fn strips(points: &[[f64; 2]], northwards: &[NodeId]) -> Vec<NodeId> {
    let mut order = northwards.to_vec();
    for strip in order.chunks_mut(2 * points.len().isqrt()) {
        strip.sort_by(|a, b| points[a.index()][0].total_cmp(&points[b.index()][0]));
    }
    order
}

/// A Hilbert curve over the nodes' ranks on each axis, which evens out clusters and outliers.
fn hilbert(sorted: &[Vec<NodeId>; 2]) -> Vec<NodeId> {
    const SIDE: u32 = 1 << 16;
    let count = sorted[0].len();
    let mut cells = vec![[0_u32; 2]; count];
    for (axis, order) in sorted.iter().enumerate() {
        for (rank, node) in order.iter().enumerate() {
            cells[node.index()][axis] = (rank as u64 * u64::from(SIDE) / count as u64) as u32;
        }
    }
    let along_curve = |[mut x, mut y]: [u32; 2]| {
        let mut distance = 0_u32;
        for bit in (0..SIDE.ilog2()).rev() {
            let (east, north) = (x >> bit & 1, y >> bit & 1);
            distance = distance << 2 | ((3 * east) ^ north);
            if north == 0 {
                (x, y) = if east == 1 { (!y, !x) } else { (y, x) };
            }
        }
        distance
    };
    let mut keyed: Vec<_> = (cells.into_iter().enumerate())
        .map(|(at, cell)| (along_curve(cell), NodeId::new(at)))
        .collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, node)| node).collect()
}

/// Nodes that share their two nearest sites are mostly covered alike.
fn by_nearest_sites(scenario: &Scenario, matrix: &DistanceMatrix) -> Vec<NodeId> {
    let mut nearest = vec![[(f64::INFINITY, u32::MAX); 2]; scenario.nodes.len()];
    for site in scenario.site_ids() {
        let (nodes, distances) = matrix.row(site);
        for (node, &distance) in nodes.iter().zip(distances) {
            let [first, second] = &mut nearest[node.index()];
            if distance < first.0 {
                *second = std::mem::replace(first, (distance, site.0));
            } else if distance < second.0 {
                *second = (distance, site.0);
            }
        }
    }
    let mut order: Vec<NodeId> = scenario.node_ids().collect();
    order.sort_by_key(|node| nearest[node.index()].map(|(_, site)| site));
    order
}
