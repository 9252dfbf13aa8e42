//! The scenario file, read key by key. No other file is opened here.

mod section;

use fleetsweep_shared::limits::MAX_VESSELS;
use fleetsweep_shared::{
    Cost, Coverage, DistanceUnit, Distances, Mission, Reward, SpeedUnit, VesselType,
};
use toml::de::DeTable;

use crate::fault::{Faults, Located, Location};
use crate::files::Source;
use crate::limits::MAX_SCENARIO_BYTES;
use section::{Document, Section, Value};

pub(crate) struct Spec {
    pub at: Location,
    pub name: Option<String>,
    pub cost_unit: Option<String>,
    pub coverage: Coverage,
    pub distance: DistanceSpec,
    pub demand: Option<TableSpec>,
    pub sites: Option<TableSpec>,
    pub reward: Reward,
    pub missions: Vec<MissionSpec>,
    pub vessels: Vec<VesselSpec>,
    pub stations: Vec<StationSpec>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum MetricKind {
    #[default]
    GreatCircle,
    Euclidean,
    Matrix,
}

#[derive(Default)]
pub(crate) struct DistanceSpec {
    pub kind: MetricKind,
    pub units: Distances,
    pub table: Option<TableSpec>,
}

pub(crate) struct TableSpec {
    pub file: Located<String>,
    pub columns: Vec<(&'static str, Located<String>)>,
}

pub(crate) struct MissionSpec {
    pub at: Location,
    pub mission: Mission,
    pub column: Option<Located<String>>,
}

pub(crate) struct VesselSpec {
    pub at: Location,
    pub vessel: VesselType,
    pub missions: Option<Vec<Located<String>>>,
}

pub(crate) struct StationSpec {
    pub at: Location,
    pub site: Located<String>,
    pub vessels: u32,
}

pub(crate) fn read(source: &Source, faults: &Faults) -> Option<Spec> {
    let bytes = faults.keep(source.bytes(MAX_SCENARIO_BYTES))?;
    let text = String::from_utf8_lossy(&bytes);
    let document = Document::new(&source.name, &text, faults);
    let table = DeTable::parse(&text)
        .map_err(|error| document.locate(error.span().unwrap_or_default()).fault(error.message()));
    let table = faults.keep(table)?;
    let at = Location::file(&source.name);
    Section::read(&document, "the scenario", table.get_ref(), at, scenario)
}

fn scenario(root: &Section) -> Option<Spec> {
    root.refuse(&["zone"]);
    root.get("objective").and_then(|value| value.choice(&[("coverage", ())]));
    let coverages = [("range", Coverage::Range), ("response-time", Coverage::ResponseTime)];
    let places = ["id", "lat", "lon", "x", "y", "required", "capacity", "weight"];
    Some(Spec {
        at: root.at.clone(),
        name: root.get("name").and_then(Value::text),
        cost_unit: root.get("cost_unit").and_then(Value::text),
        coverage: root
            .get("coverage")
            .and_then(|value| value.choice(&coverages))
            .unwrap_or_default(),
        distance: root
            .get("distance")
            .and_then(|value| value.section(distance))
            .unwrap_or_default(),
        demand: root.require("demand").and_then(|value| value.section(|it| table(it, &places))),
        sites: root.get("sites").and_then(|value| value.section(|it| table(it, &places[..7]))),
        reward: root.get("reward").and_then(|value| value.section(reward)).unwrap_or_default(),
        missions: root.each("mission", mission),
        vessels: root.each("vessel", vessel),
        stations: root.each("station", station),
    })
}

fn table(section: &Section, fields: &[&'static str]) -> Option<TableSpec> {
    let named = |columns: &Section| {
        let heading = |&field| Some((field, columns.get(field)?.located(Value::text)?));
        Some(fields.iter().filter_map(heading).collect())
    };
    let columns = section.get("columns").and_then(|value| value.section(named)).unwrap_or_default();
    Some(TableSpec { file: section.require("file")?.located(Value::text)?, columns })
}

fn distance(section: &Section) -> Option<DistanceSpec> {
    use {DistanceUnit::*, MetricKind::*, SpeedUnit::*};
    let metrics = [("great-circle", GreatCircle), ("euclidean", Euclidean), ("matrix", Matrix)];
    let lengths = [NauticalMiles, Kilometres, Metres, Miles].map(|unit| (unit.symbol(), unit));
    let speeds = [Knots, KilometresPerHour, MilesPerHour].map(|unit| (unit.symbol(), unit));
    let kind = section.get("metric").and_then(|value| value.choice(&metrics)).unwrap_or_default();
    let mut units = Distances::default();
    units.unit = section.get("unit").and_then(|value| value.choice(&lengths)).unwrap_or_default();
    units.speed_unit =
        section.get("speed_unit").and_then(|value| value.choice(&speeds)).unwrap_or_default();
    units.detour = section.get("detour").and_then(Value::positive).unwrap_or(units.detour);
    units.earth_radius_km =
        section.get("earth_radius_km").and_then(Value::positive).unwrap_or(units.earth_radius_km);
    let table = (kind == Matrix).then(|| table(section, &["from", "to", "distance"])).flatten();
    Some(DistanceSpec { kind, units, table })
}

fn reward(section: &Section) -> Option<Reward> {
    section.refuse(&["fade"]);
    let mut reward = Reward::default();
    let share = |value: Value| value.number_if(|decay| (0.0..=1.0).contains(&decay), "from 0 to 1");
    reward.decay = section.get("decay").and_then(share).unwrap_or(reward.decay);
    reward.depth =
        section.get("depth").and_then(|value| value.count(1..=u32::MAX)).unwrap_or(reward.depth);
    Some(reward)
}

fn mission(section: &Section) -> Option<MissionSpec> {
    let name = section.require("name").and_then(Value::text);
    let hours = section.get("response_hours").map(|value| value.amount().unwrap_or_default());
    let weight = section.get("weight").and_then(Value::amount);
    let column = section.get("demand").and_then(|value| value.located(Value::text));
    let mut mission = Mission::new(name?);
    (mission.response_hours, mission.weight) = (hours, weight.unwrap_or(mission.weight));
    Some(MissionSpec { at: section.at.clone(), mission, column })
}

fn vessel(section: &Section) -> Option<VesselSpec> {
    section.refuse(&["traits", "on"]);
    let name = section.require("name").and_then(Value::text);
    let mut vessel = VesselType::new(name.unwrap_or_default());
    // A faulty figure counts as given, so that it is not also reported as missing.
    let figure = |key| section.get(key).map(|value| value.amount().unwrap_or_default());
    (vessel.range, vessel.speed) = (figure("range"), figure("speed"));
    vessel.cost = figure("cost").and_then(Cost::from_f64).unwrap_or(vessel.cost);
    let count = |key| section.get(key).and_then(|value| value.count(0..=MAX_VESSELS));
    vessel.min = count("min").unwrap_or(vessel.min);
    vessel.max = count("max").unwrap_or(vessel.max);
    let missions =
        section.get("missions").and_then(|list| list.items("a list such as [\"patrol\"]"));
    let missions =
        missions.map(|names| names.iter().filter_map(|name| name.located(Value::text)).collect());
    (!vessel.name.is_empty()).then(|| VesselSpec { at: section.at.clone(), vessel, missions })
}

fn station(section: &Section) -> Option<StationSpec> {
    let vessels =
        section.get("vessels").and_then(|value| value.count(0..=MAX_VESSELS)).unwrap_or(1);
    section.has("site");
    Some(StationSpec {
        at: section.at.clone(),
        site: section.require("site")?.located(Value::id)?,
        vessels,
    })
}
