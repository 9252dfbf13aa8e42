//! Missions and vessel types, from the scenario file and from a table.

use fleetsweep_shared::limits::{MAX_MISSIONS, MAX_TYPES, MAX_VESSELS};
use fleetsweep_shared::{Cost, Coverage, Mission, MissionId, VesselType};

use super::Builder;
use crate::fault::{Located, Location};
use crate::spec::{TableSpec, VESSEL_FIELDS, VesselSpec};
use crate::table::{Record, Table, Wanted};
use crate::words::{grouped, quoted, suggestion};

/// The mission that a name or label stands for, whatever its letter case and spacing.
pub(super) fn find_mission(missions: &[Mission], name: &str) -> Result<MissionId, String> {
    let names = missions.iter().map(|mission| &*mission.name);
    match Wanted::Named(name).find(names.clone())[..] {
        [only] => Ok(MissionId::new(only)),
        _ => Err(format!("is not a mission; {}", suggestion(name, names))),
    }
}

impl Builder<'_> {
    pub(super) fn missions(&self) -> Option<Vec<Mission>> {
        let specs = &self.spec.missions;
        let by_time = self.spec.coverage == Coverage::ResponseTime;
        self.check_names(
            "mission",
            specs.iter().map(|it| (&*it.mission.name, &it.at)).collect(),
            MAX_MISSIONS,
        )?;
        for spec in specs.iter().filter(|spec| by_time && spec.mission.response_hours.is_none()) {
            let name = quoted(&spec.mission.name);
            self.findings.fault(
                &spec.at,
                format!("mission {name} needs response_hours for coverage by response time"),
            );
        }
        if specs.is_empty() {
            if by_time {
                self.findings.fault(
                    &self.spec.at,
                    "coverage by response time needs a [[mission]] with response_hours",
                );
            }
            return Some(vec![Mission::new("any")]);
        }
        Some(specs.iter().map(|spec| spec.mission.clone()).collect())
    }

    /// The types of the table come first, and then those of the scenario file.
    pub(super) fn vessel_types(&self, missions: &[Mission]) -> Vec<VesselType> {
        let rows = self.spec.vessel_table.as_ref().and_then(|table| self.vessel_table(table));
        let specs: Vec<&VesselSpec> = rows.iter().flatten().chain(&self.spec.vessels).collect();
        if specs.is_empty() && self.findings.count() == 0 {
            self.findings.fault(
                &self.spec.at,
                "there is no vessel type; add a [[vessel]], or a table under [vessels]",
            );
        }
        let names = specs.iter().map(|it| (&*it.vessel.name, &it.at)).collect();
        if self.check_names("vessel type", names, MAX_TYPES).is_none() {
            return Vec::new();
        }
        let mut largest = 0;
        if let Some(last) = specs.iter().find(|spec| {
            largest += spec.vessel.max;
            largest > MAX_VESSELS
        }) {
            let (largest, limit) = (grouped(largest), grouped(MAX_VESSELS));
            self.findings.fault(&last.at, format!("with this type's max a fleet could have {largest} vessels; the limit is {limit}"));
        }
        specs.into_iter().map(|spec| self.vessel_type(spec, missions)).collect()
    }

    fn vessel_type(&self, spec: &VesselSpec, missions: &[Mission]) -> VesselType {
        let mut vessel = spec.vessel.clone();
        let fault = |problem: &str| {
            self.findings
                .fault(&spec.at, format!("vessel type {} {problem}", quoted(&spec.vessel.name)));
        };
        match self.spec.coverage {
            Coverage::Range if vessel.range.is_none() => {
                fault("needs a range for coverage by range")
            }
            Coverage::ResponseTime if vessel.speed.is_none() => {
                fault("needs a speed for coverage by response time")
            }
            _ => {}
        }
        if vessel.min > vessel.max {
            fault(&format!("has min {} above its max {}; raise max", vessel.min, vessel.max));
        }
        let find = |name| self.mission_named(missions, name);
        vessel.missions =
            spec.missions.as_ref().map(|names| names.iter().filter_map(find).collect());
        vessel
    }

    pub(super) fn mission_named(
        &self,
        missions: &[Mission],
        name: &Located<String>,
    ) -> Option<MissionId> {
        let unknown = |why| name.at.fault(format!("{} {why}", quoted(&name.value)));
        self.findings.keep(find_mission(missions, &name.value).map_err(unknown))
    }

    fn check_names(&self, kind: &str, names: Vec<(&str, &Location)>, limit: usize) -> Option<()> {
        if let Some((_, at)) = names.get(limit) {
            self.findings.fault(
                at,
                format!("there are {} {kind}s; the limit is {limit}", grouped(names.len())),
            );
            return None;
        }
        for (index, &(name, at)) in names.iter().enumerate().filter(|(_, it)| !it.0.is_empty()) {
            if let Some((_, first)) = names[..index].iter().find(|(other, _)| *other == name) {
                let name = quoted(name);
                self.findings.fault(
                    at,
                    format!(
                        "there is already a {kind} {name}, at {first}; each needs its own name"
                    ),
                );
            }
        }
        Some(())
    }

    fn vessel_table(&self, spec: &TableSpec) -> Option<Vec<VesselSpec>> {
        let (findings, units) = (self.findings, &self.spec.distance.units);
        let source = self.open(&spec.file)?;
        let table =
            Table::open(&source, &spec.options, &spec.options.wanted(VESSEL_FIELDS), findings)?;
        let name = table.required("name");
        let by_range = self.spec.coverage == Coverage::Range;
        let figure =
            |field, needed| if needed { table.required(field) } else { table.optional(field) };
        let (range, speed) = (figure("range", by_range), figure("speed", !by_range));
        table.check_unit(range, "unit", units.unit.symbol());
        table.check_unit(speed, "speed_unit", units.speed_unit.symbol());
        let [cost, min, max] = ["cost", "min", "max"].map(|field| table.optional(field));
        let missions = table.defaulted("missions", "every type does all missions");
        let traits = table.optional("traits");
        let (name, _) = name.zip(if by_range { range } else { speed })?;
        if cost.is_none() {
            findings.warn(format!(
                "{}: there is no column \"cost\", so every type costs 1; set columns = {{ cost = \"…\" }} to name one",
                source.name
            ));
        }
        let mut vessels = Vec::new();
        table.read("vessel type", Some(MAX_TYPES), |row| {
            let amount = |column: usize| findings.keep(row.amount(column)).unwrap_or_default();
            let count = |column| findings.keep(row.count(row.filled(column)?));
            let mut vessel = VesselType::new(findings.keep(row.name(name)).unwrap_or_default());
            (vessel.range, vessel.speed) =
                (row.filled(range).map(amount), row.filled(speed).map(amount));
            vessel.cost = cost.map(amount).and_then(Cost::from_f64).unwrap_or(vessel.cost);
            (vessel.min, vessel.max) =
                (count(min).unwrap_or(vessel.min), count(max).unwrap_or(vessel.max));
            if let Some(column) = row.filled(traits) {
                findings
                    .push(row.fault(column, "is not supported in this version; remove the column"));
            }
            let missions = row.filled(missions).and_then(|column| self.mission_list(row, column));
            vessels.push(VesselSpec { at: row.at(), vessel, missions });
        })?;
        Some(vessels)
    }

    /// The names in a cell such as `patrol; towing`. `None` stands for all missions.
    fn mission_list(&self, row: &Record, column: usize) -> Option<Vec<Located<String>>> {
        let text = row.text(column);
        let is_one_name =
            self.spec.missions.iter().any(|it| it.mission.name.eq_ignore_ascii_case(text));
        let names = text.split(|letter| !is_one_name && ",;|\n".contains(letter)).map(str::trim);
        let names = names.filter(|name| !name.is_empty());
        let names = names.map(|name| Located { value: name.into(), at: row.cell_at(column) });
        (is_one_name || !text.eq_ignore_ascii_case("all")).then(|| names.collect())
    }
}
