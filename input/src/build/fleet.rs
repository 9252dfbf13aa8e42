//! Missions and vessel types, from the scenario file and from a table.

use fleetsweep_shared::limits::{MAX_MISSIONS, MAX_NUMBER, MAX_TYPES, MAX_VESSELS};
use fleetsweep_shared::{
    Cost, Coverage, Mission, MissionFigures, MissionId, ScenarioParts, VesselType,
};

use super::Builder;
use crate::fault::{Located, Location};
use crate::spec::{TableSpec, VESSEL_FIELDS, VesselSpec};
use crate::table::{Record, Table, Wanted};
use crate::words::{grouped, listed, quoted, suggestion};

/// The mission that a name or label stands for, whatever its letter case and spacing.
pub(super) fn find_mission(missions: &[Mission], name: &str) -> Result<MissionId, String> {
    let names = missions.iter().map(|mission| &*mission.name);
    match Wanted::Named(name).find(names.clone())[..] {
        [only] => Ok(MissionId::new(only)),
        _ => Err(format!("is not a mission; {}", suggestion(name, names))),
    }
}

/// What parts the names in one cell.
const SEPARATORS: &str = ",;|\n";

impl Builder<'_> {
    /// What decides the reach, if the objective depends on one.
    fn needed_coverage(&self) -> Option<Coverage> {
        (!self.spec.objective.is_response()).then_some(self.spec.coverage)
    }

    pub(super) fn missions(&self) -> Option<Vec<Mission>> {
        let specs = &self.spec.missions;
        let by_time = self.needed_coverage() == Some(Coverage::ResponseTime);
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
        if vessel.min > vessel.max {
            fault(&format!("has min {} above its max {}; raise max", vessel.min, vessel.max));
        }
        let find = |name| self.mission_named(missions, name);
        vessel.missions =
            spec.missions.as_ref().map(|names| names.iter().filter_map(find).collect());
        vessel.traits = self.traits_named(&spec.traits);
        self.add_figures(spec, missions, &mut vessel);

        let own = (0..missions.len()).map(MissionId::new).filter(|&it| vessel.does(it));
        let lacks = |figure: fn(MissionFigures) -> Option<f64>| {
            own.clone().any(|mission| figure(vessel.figures_on(mission)).is_none())
        };
        let mut speeds = vessel.on.iter().map(|it| it.speed).chain([vessel.speed]).flatten();
        match self.needed_coverage() {
            Some(Coverage::Range) if vessel.range.is_none() && lacks(|it| it.range) => {
                fault("needs a range for coverage by range")
            }
            Some(Coverage::ResponseTime) if vessel.speed.is_none() && lacks(|it| it.speed) => {
                fault("needs a speed for coverage by response time")
            }
            None if speeds.any(|speed| speed < 1.0 / MAX_NUMBER) => {
                fault("would never arrive; give it a speed above 0, or none to count distances")
            }
            _ => {}
        }
        vessel
    }

    fn add_figures(&self, spec: &VesselSpec, missions: &[Mission], vessel: &mut VesselType) {
        for given in &spec.on {
            let Some(mission) = self.mission_named(missions, &given.mission) else { continue };
            let (at, owner) = (&given.mission.at, quoted(&vessel.name));
            let name = quoted(&missions[mission.index()].name);
            if vessel.on.iter().any(|earlier| earlier.mission == mission) {
                let message = format!("vessel type {owner} has figures for {name} twice; keep one");
                self.findings.fault(at, message);
            } else if !vessel.does(mission) {
                self.findings.warn(format!(
                    "{at}: vessel type {owner} does not do {name}, so these figures have no effect; add it to the type's missions"
                ));
            }
            let mut figures = MissionFigures::new(mission);
            (figures.range, figures.speed) = (given.range, given.speed);
            vessel.on.push(figures);
        }
    }

    /// Warns where the objective would compare hours with distances.
    pub(super) fn check_speeds(&self, parts: &ScenarioParts) {
        if parts.objective.is_response() && parts.response_unit().is_none() {
            let without = parts.roles().filter(|&(it, mission)| parts.pace(it, mission).is_none());
            let mut names: Vec<&str> =
                without.map(|(vessel, _)| &*parts.types[vessel.index()].name).collect();
            names.dedup();
            self.findings.warn(format!(
                "{}: only some vessel types have a speed, so the objective mixes hours with distances; give one to {}",
                self.spec.at,
                listed(names)
            ));
        }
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
        let [by_range, by_time] =
            [Coverage::Range, Coverage::ResponseTime].map(|it| self.needed_coverage() == Some(it));
        let figure =
            |field, needed| if needed { table.required(field) } else { table.optional(field) };
        let (range, speed) = (figure("range", by_range), figure("speed", by_time));
        table.check_unit(range, "unit", units.unit.symbol());
        table.check_unit(speed, "speed_unit", units.speed_unit.symbol());
        let [cost, min, max] = ["cost", "min", "max"].map(|field| table.optional(field));
        let missions = table.defaulted("missions", "every type does all missions");
        let traits = table.defaulted("traits", "its types have none");
        let name =
            name.filter(|_| (range.is_some() || !by_range) && (speed.is_some() || !by_time))?;
        if cost.is_none() {
            findings.warn(format!(
                "{}: there is no column \"cost\", so every type costs 1; set columns = {{ cost = \"…\" }} to name one",
                source.name
            ));
        }
        let mut vessels = Vec::new();
        table.read("vessel type", Some(MAX_TYPES), |row| {
            let amount = |column: usize| findings.keep(row.amount(column)).unwrap_or(1.0);
            let count = |column| findings.keep(row.count(row.filled(column)?));
            let mut vessel = VesselType::new(findings.keep(row.name(name)).unwrap_or_default());
            (vessel.range, vessel.speed) =
                (row.filled(range).map(amount), row.filled(speed).map(amount));
            vessel.cost = cost.map(amount).and_then(Cost::from_f64).unwrap_or(vessel.cost);
            (vessel.min, vessel.max) =
                (count(min).unwrap_or(vessel.min), count(max).unwrap_or(vessel.max));
            let traits = traits.map(|column| names(row, column, SEPARATORS)).unwrap_or_default();
            let missions = row.filled(missions).and_then(|column| self.mission_list(row, column));
            vessels.push(VesselSpec { at: row.at(), vessel, missions, traits, on: Vec::new() });
        })?;
        Some(vessels)
    }

    /// The names in a cell such as `patrol; towing`. `None` stands for all missions.
    fn mission_list(&self, row: &Record, column: usize) -> Option<Vec<Located<String>>> {
        let text = row.text(column);
        let is_one_name =
            self.spec.missions.iter().any(|it| it.mission.name.eq_ignore_ascii_case(text));
        let separators = if is_one_name { "" } else { SEPARATORS };
        (is_one_name || !text.eq_ignore_ascii_case("all")).then(|| names(row, column, separators))
    }
}

fn names(row: &Record, column: usize, separators: &str) -> Vec<Located<String>> {
    let names = row.text(column).split(|letter| separators.contains(letter)).map(str::trim);
    let names = names.filter(|name| !name.is_empty());
    names.map(|name| Located { value: name.into(), at: row.cell_at(column) }).collect()
}
