//! Streams incidents or ship positions onto their nearest nodes. Memory does not grow with the rows.

use fleetsweep_shared::Mission;
use foldhash::HashMap;

use super::fleet::find_mission;
use super::grid::Footprint;
use super::weights::{Field, Layers};
use super::{Builder, smoothing};
use crate::fault::Fault;
use crate::geo::PlaceIndex;
use crate::spec::{Origin, RECORD_FIELDS, RecordsSpec};
use crate::table::{Record, Table, simplified};
use crate::words::{counted, grouped};

/// What became of the rows.
#[derive(Default)]
struct Tally {
    counted: usize,
    outside: usize,
    skipped: usize,
    first_skipped: Option<Fault>,
}

/// Which layer the rows with each label of a mission column go to.
struct Labels<'a> {
    missions: &'a [Mission],
    given: HashMap<String, usize>,
    seen: HashMap<String, usize>,
}

impl Labels<'_> {
    /// Labels differ in case and spacing without end, and memory must not.
    const REMEMBERED: usize = 4096;

    fn layer(&mut self, row: &Record, column: usize) -> Result<usize, Fault> {
        let label = row.name(column)?;
        if let Some(&layer) = self.seen.get(label) {
            return Ok(layer);
        }
        let layer = match self.given.get(&simplified(label)) {
            Some(&layer) => layer,
            None => find_mission(self.missions, label).map(|it| it.index() + 1).map_err(|why| {
                row.fault(
                    column,
                    &format!("{why} (missions = {{ label = \"mission\" }} translates labels)"),
                )
            })?,
        };
        if self.seen.len() < Self::REMEMBERED {
            self.seen.insert(label.into(), layer);
        }
        Ok(layer)
    }
}

impl Builder<'_> {
    pub(super) fn add_records(
        &self,
        field: &Field,
        footprint: Option<&Footprint>,
        missions: &[Mission],
        layers: &mut Layers,
    ) {
        if self.spec.demand.records.is_empty() {
            return;
        }
        let index = PlaceIndex::new(field.space, field.points.iter().copied().enumerate());
        for spec in &self.spec.demand.records {
            let own =
                self.read_records(spec, field, &index, footprint, missions).unwrap_or_default();
            for (layer, own) in layers.iter_mut().zip(own).filter(|(_, own)| !own.is_empty()) {
                let smoothed = smoothing::smooth(own, spec.smoothing, field, &index);
                let own = self.findings.keep(smoothed.map_err(|why| spec.table.file.at.fault(why)));
                layer.resize(field.points.len(), 0.0);
                layer
                    .iter_mut()
                    .zip(own.unwrap_or_default())
                    .for_each(|(sum, more)| *sum += more * spec.weight);
            }
        }
    }

    fn read_records(
        &self,
        spec: &RecordsSpec,
        field: &Field,
        index: &PlaceIndex,
        footprint: Option<&Footprint>,
        missions: &[Mission],
    ) -> Option<Layers> {
        let (findings, planar) = (self.findings, field.space.is_planar());
        let source = self.open(&spec.table.file)?;
        let wanted = self.wanted(&spec.table, RECORD_FIELDS, Some(planar));
        let table = Table::open(&source, &spec.table.options, &wanted, findings)?;
        let axes = table.axes(planar);
        let weight = table.defaulted("weight", "every row counts once");
        let mission = match (spec.missions.is_empty(), self.spec.missions.is_empty()) {
            (false, _) => table.required("mission"),
            (true, false) => table.defaulted("mission", "every row counts for all missions"),
            (true, true) => None,
        };
        let given = spec.missions.iter().filter_map(|(label, name)| {
            Some((simplified(label), self.mission_named(missions, name)?.index() + 1))
        });
        let mut labels = Labels { missions, given: given.collect(), seen: HashMap::default() };
        let axes = axes?;

        let within = spec.within.or(footprint.map(|it| it.cell)).or_else(|| index.widest_gap());
        let is_inside = |point| match (&self.spec.demand.origin, footprint) {
            (Origin::Grid(grid), Some(footprint)) => footprint.contains(grid, point),
            _ => true,
        };
        let mut layers: Layers = vec![Vec::new(); 1 + missions.len()];
        let mut tally = Tally::default();
        let mut add = |row: &Record| -> Result<bool, Fault> {
            let position = row.position(axes)?;
            let amount = weight.map_or(Ok(1.0), |column| row.amount(column))?;
            let layer = &mut layers[mission.map_or(Ok(0), |column| labels.layer(row, column))?];
            let nearest =
                is_inside(position.east_north()).then(|| index.nearest(position)).flatten();
            let nearest =
                nearest.filter(|&(_, distance)| within.is_none_or(|most| distance <= most));
            let Some((node, _)) = nearest else { return Ok(false) };
            layer.resize(field.points.len(), 0.0);
            layer[node] += amount;
            Ok(true)
        };
        table.read("record", None, |row| match add(row) {
            Ok(true) => tally.counted += 1,
            Ok(false) => tally.outside += 1,
            Err(fault) if spec.skips_bad_rows => {
                tally.skipped += 1;
                tally.first_skipped.get_or_insert(fault);
            }
            Err(fault) => findings.push(fault),
        })?;

        let rule =
            within.map(|most| format!(" (a row counts up to {} from a node)", self.length(most)));
        let (name, rule) = (&source.name, rule.unwrap_or_default());
        let (kept, outside) = (counted(tally.counted, "row"), grouped(tally.outside));
        let summary = format!("{name}: {kept} counted and {outside} fell outside the area{rule}");
        if let Some(first) = tally.first_skipped {
            findings.warn(format!(
                "{name}: skipped {}, the first being {first}",
                counted(tally.skipped, "bad row")
            ));
        }
        match (tally.counted, tally.outside) {
            (0, 1..) => findings.push(source.fault(format!(
                "all rows fell outside the area{rule}; are latitude and longitude swapped, or is a sign missing?"
            ))),
            (0, _) if tally.skipped > 0 => findings.push(source.fault("every row is bad; remove bad_rows to see why")),
            (_, 0) => findings.note(summary),
            _ => findings.warn(summary),
        }
        Some(layers)
    }
}
