//! Turns a scenario file and its tables into a scenario.

use std::path::Path;

use fleetsweep_shared::{
    DistanceMatrix, Metric, Mission, MissionId, Node, NodeId, Position, Scenario, ScenarioParts,
    Site,
};
use foldhash::HashMap;

use crate::fault::{Faults, InputError};
use crate::files::{Folder, Source};
use crate::spec::{self, MetricKind, Spec, TableSpec};
use crate::table::Table;
use crate::words::{quoted, suggestion};

pub(crate) fn load(folder: Folder, path: &Path) -> Result<Scenario, InputError> {
    let source = folder.open_given(path)?;
    let faults = Faults::default();
    let spec = spec::read(&source, &faults).filter(|_| faults.count() == 0);
    let scenario = spec.and_then(|spec| {
        let mut parts = parts(folder, &spec, &faults).filter(|_| faults.count() == 0)?;
        parts.name = spec
            .name
            .unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
        faults.keep(Scenario::new(parts).map_err(|why| spec.at.fault(why.to_string())))
    });
    faults.finish(scenario)
}

fn open<'a>(folder: Folder<'a>, table: &TableSpec, faults: &Faults) -> Option<Source<'a>> {
    let file = &table.file;
    faults.keep(
        folder
            .open(&file.value)
            .map_err(|why| file.at.fault(format!("cannot read {}: {why}", quoted(&file.value)))),
    )
}

fn parts(folder: Folder, spec: &Spec, faults: &Faults) -> Option<ScenarioParts> {
    let mut parts = ScenarioParts::default();
    (parts.cost_unit, parts.coverage, parts.reward) =
        (spec.cost_unit.clone(), spec.coverage, spec.reward);
    parts.missions = spec.missions.iter().map(|it| it.mission.clone()).collect();
    if parts.missions.is_empty() {
        parts.missions.push(Mission::new("any"));
    }
    for it in spec
        .missions
        .iter()
        .filter(|it| spec.coverage != Default::default() && it.mission.response_hours.is_none())
    {
        faults.add(&it.at, "the mission needs response_hours");
    }
    for it in &spec.vessels {
        let mut vessel = it.vessel.clone();
        let names = parts.missions.iter().map(|mission| &*mission.name);
        vessel.missions = it.missions.as_ref().map(|own| {
            own.iter()
                .filter_map(|name| {
                    let found = names.clone().position(|it| it == name.value).map(MissionId::new);
                    faults.keep(found.ok_or_else(|| {
                        name.at.fault(format!(
                            "there is no mission {}; {}",
                            quoted(&name.value),
                            suggestion(&name.value, names.clone())
                        ))
                    }))
                })
                .collect()
        });
        if vessel.min > vessel.max {
            faults.add(&it.at, "min is above max");
        }
        parts.types.push(vessel);
    }
    for (table_spec, is_demand) in [(&spec.demand, true), (&spec.sites, false)] {
        let Some(table_spec) = table_spec else { continue };
        let source = open(folder, table_spec, faults)?;
        let mut table = Table::open(&source, &table_spec.columns, faults)?;
        let [id, weight, required, capacity] =
            ["id", "weight", "required", "capacity"].map(|field| table.column(field));
        let planar = spec.distance.kind == MetricKind::Euclidean
            || spec.distance.kind == MetricKind::Matrix && table.column("lat").is_none();
        let axes = if planar { ["x", "y"] } else { ["lon", "lat"] };
        let axes = if spec.distance.kind == MetricKind::Matrix {
            table.column(axes[0]).zip(table.column(axes[1]))
        } else {
            Some((table.require(axes[0])?, table.require(axes[1])?))
        };
        let own: Vec<_> = spec
            .missions
            .iter()
            .map(|it| table.require(&it.column.as_ref().filter(|_| is_demand)?.value))
            .collect();
        let mut number = 0;
        while table.advance() {
            number += 1;
            let id = id.map_or_else(|| number.to_string(), |column| table.text(column).into());
            let position =
                axes.and_then(|(east, north)| table.number(east).zip(table.number(north)));
            let position = position.map(|(x, y)| {
                if planar {
                    Position::Planar { x, y }
                } else {
                    Position::Geographic { lat: y, lon: x }
                }
            });
            if is_demand {
                parts.nodes.push(Node::new(
                    &id,
                    position,
                    weight.and_then(|column| table.amount(column)).unwrap_or(1.0),
                ));
                for (mission, column) in parts.missions.iter_mut().zip(&own) {
                    if let Some(column) = column {
                        mission.demand.get_or_insert_default().extend(table.amount(*column));
                    }
                }
            }
            if !is_demand || spec.sites.is_none() {
                let count = |column: Option<usize>| {
                    table.count(column.filter(|&column| !table.text(column).is_empty())?)
                };
                let mut site = Site::new(id, position);
                (site.required, site.capacity) = (count(required).unwrap_or(0), count(capacity));
                parts.sites.push(site);
            }
        }
    }
    for station in &spec.stations {
        match parts.sites.iter_mut().find(|site| site.id == station.site.value) {
            Some(site) => site.required = station.vessels,
            None => {
                faults.add(&station.at, format!("there is no site {}", quoted(&station.site.value)))
            }
        }
    }
    parts.distances = spec.distance.units.clone();
    parts.distances.metric = match &spec.distance.table {
        Some(table) => Metric::Matrix(matrix(folder, table, &parts, faults)?),
        None if spec.distance.kind == MetricKind::Euclidean => Metric::Euclidean,
        None => Metric::GreatCircle,
    };
    Some(parts)
}

fn matrix(
    folder: Folder,
    spec: &TableSpec,
    parts: &ScenarioParts,
    faults: &Faults,
) -> Option<DistanceMatrix> {
    let source = open(folder, spec, faults)?;
    let mut table = Table::open(&source, &spec.columns, faults)?;
    let (from, to, distance) =
        (table.require("from")?, table.require("to")?, table.require("distance")?);
    let sites: HashMap<&str, usize> = parts.sites.iter().map(|site| &*site.id).zip(0..).collect();
    let nodes: HashMap<&str, usize> = parts.nodes.iter().map(|node| &*node.id).zip(0..).collect();
    let mut rows = vec![Vec::new(); parts.sites.len()];
    while table.advance() {
        let site =
            sites.get(table.text(from)).or_else(|| table.fault(from, "there is no such site"));
        let node = nodes.get(table.text(to)).or_else(|| table.fault(to, "there is no such node"));
        if let (Some(&site), Some(&node), Some(distance)) = (site, node, table.amount(distance)) {
            rows[site].push((NodeId::new(node), distance));
        }
    }
    let mut matrix = DistanceMatrix::default();
    rows.into_iter().for_each(|row| matrix.push_site(row));
    Some(matrix)
}
