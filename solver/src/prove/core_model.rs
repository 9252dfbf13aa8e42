//! A core as a mixed-integer program, solved through good_lp.

use std::collections::BTreeMap;

use fleetsweep_shared::Deployment;

use super::Prover;
use crate::cover::{Columns, Core};
use crate::milp::{self, Column, Model, Relation};

/// A core is small enough to be quick within these sizes.
pub(super) const MOST_COLUMNS: usize = 64;
const MOST_COEFFICIENTS: usize = 1500;
const MOST_NODES: u64 = 200;
/// Rewards this much smaller than the largest would drown in the solver's tolerances, so they count as earned.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) struct CoreAnswer {
    pub deployment: Option<Deployment>,
    /// No deployment on the core scores more, in scaled units.
    pub bound: f64,
}

/// `None` if the core is not small, or the solver broke down.
pub(super) fn solve_if_small(prover: &Prover<'_>, core: &Core) -> Option<CoreAnswer> {
    if core.column_count() > MOST_COLUMNS {
        return None;
    }
    let mut model = Model::default();
    let vessels = add_vessels(prover, core, &mut model);
    let certain = add_cells(prover, core, &vessels, &mut model)?;
    // At this size a run takes milliseconds, less than a child process would take to start.
    let run = milp::Run {
        nodes: Some(MOST_NODES),
        deadline: prover.brake.deadline,
        stop: prover.brake.stop,
        ..milp::Run::default()
    };
    let answer = milp::solve(&model, &run)
        .inspect_err(|error| tracing::debug!(%error, "the core stays unproven"))
        .ok()?;
    tracing::debug!(
        columns = core.column_count(),
        cells = core.weights().len(),
        "solved a core through good_lp"
    );
    let deployment = answer.values.map(|values| {
        let standing = vessels
            .iter()
            .enumerate()
            .map(|(column, variable)| (column, values[variable.index()] as usize));
        standing
            .flat_map(|(column, count)| std::iter::repeat_n(core.placement(column), count))
            .collect()
    });
    Some(CoreAnswer { deployment, bound: (certain + answer.bound) * (1.0 + 1e-8) })
}

/// A variable for each column, with the groups' counts and the sites' limits.
fn add_vessels(prover: &Prover<'_>, core: &Core, model: &mut Model) -> Vec<Column> {
    let layout = prover.layout;
    let mut vessels = Vec::new();
    for group in &core.groups {
        let count = f64::from(group.vessels);
        vessels.extend(group.columns.clone().map(|_| model.add_integer(0.0, 0.0..=count)));
        model.add_row(
            group.columns.clone().map(|column| (vessels[column], 1.0)),
            Relation::Equal,
            count,
        );
    }
    let stations = (0..layout.limits.len()).filter(|&limit| layout.limits[limit].required > 0);
    let mut on_site: BTreeMap<usize, Vec<(Column, f64)>> =
        stations.map(|limit| (limit, Vec::new())).collect();
    for (column, &variable) in vessels.iter().enumerate() {
        if let Some(limit) = layout.limit_of(core.placement(column).site) {
            on_site.entry(limit).or_default().push((variable, 1.0));
        }
    }
    for (limit, terms) in on_site {
        let limit = layout.limits[limit];
        if limit.required > 0 {
            model.add_row(terms.iter().copied(), Relation::AtLeast, f64::from(limit.required));
        }
        if limit.is_capped() {
            model.add_row(terms, Relation::AtMost, f64::from(limit.capacity));
        }
    }
    vessels
}

/// A row for each cell whose cover is in doubt. Returns what every deployment earns outside the
/// model, or `None` if the model grew too large.
fn add_cells(
    prover: &Prover<'_>,
    core: &Core,
    vessels: &[Column],
    model: &mut Model,
) -> Option<f64> {
    let rewards = &prover.layout.rewards;
    let (starts, coverers) = core.table.transpose(core.weights().len());
    let negligible =
        NEGLIGIBLE * core.weights().iter().fold(0.0_f64, |most, &weight| most.max(weight));
    let (mut certain, mut coefficients) = (0.0, 0);
    for (cell, &weight) in core.weights().iter().enumerate() {
        let coverers = &coverers[starts[cell]..starts[cell + 1]];
        let (mut least, mut most, mut terms) = (0, 0, Vec::new());
        for group in &core.groups {
            let own = coverers.iter().filter(|&&column| group.columns.contains(&(column as usize)));
            match own.clone().count() {
                0 => continue,
                all if all == group.columns.len() => least += group.vessels as usize,
                _ => terms.extend(own.map(|&column| (vessels[column as usize], -1.0))),
            }
            most += group.vessels as usize;
        }
        certain += weight * rewards.total(least);
        let variables = terms.len();
        for count in least..most.min(rewards.depth()) {
            let reward = weight * rewards.next_share(count);
            if reward < negligible {
                certain += reward;
            } else {
                terms.push((model.add_continuous(reward, 0.0..=1.0), 1.0));
            }
        }
        if terms.len() > variables {
            coefficients += terms.len();
            model.add_row(terms, Relation::AtMost, 0.0);
        }
        if coefficients > MOST_COEFFICIENTS {
            return None;
        }
    }
    Some(certain)
}
