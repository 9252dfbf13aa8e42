//! The scenario file, read key by key. No other file is opened here.

mod demand;
mod distance;
mod fleet;
mod grid;
mod place;
mod section;
mod syntax;
mod table;
mod value;

use fleetsweep_shared::{Coverage, Reward};

use crate::fault::{Findings, Located, Location};
use crate::files::Source;
pub(crate) use demand::{DemandSpec, Hotspot, NODE_FIELDS, Origin, RECORD_FIELDS, RecordsSpec};
pub(crate) use distance::{DistanceSpec, LINK_FIELDS, MetricSpec};
pub(crate) use fleet::{MissionSpec, StationPlace, StationSpec, VESSEL_FIELDS, VesselSpec};
pub(crate) use grid::{GridSpec, Keep, Line, Steps};
pub(crate) use place::Bounds;
use section::{Document, Section};
pub(crate) use table::TableSpec;
use value::Value;

pub(crate) const SITE_FIELDS: &[&str] = &["id", "lat", "lon", "x", "y", "required", "capacity"];

/// What a scenario file says. A part that has faults is left out or given its default.
pub(crate) struct Spec {
    pub at: Location,
    pub name: Option<String>,
    pub cost_unit: Option<String>,
    pub coverage: Coverage,
    pub land: Option<Located<String>>,
    pub distance: DistanceSpec,
    pub demand: DemandSpec,
    pub sites: Option<TableSpec>,
    /// Whether the distances, demand and sites are described well enough to read their tables.
    pub places_are_sound: bool,
    pub reward: Reward,
    pub missions: Vec<MissionSpec>,
    pub vessel_table: Option<TableSpec>,
    pub vessels: Vec<VesselSpec>,
    pub stations: Vec<StationSpec>,
}

pub(crate) fn read(source: &Source, findings: &Findings) -> Option<Spec> {
    let text = findings.keep(syntax::decode(source, findings))?;
    let document = Document::new(&source.name, &text, findings);
    let table = syntax::parse(&document, &text)?;
    let at = Location::file(&source.name);
    if table.is_empty() {
        return findings.keep(Err(
            at.fault("the scenario is empty; `fleetsweep init DIR` writes one to start from")
        ));
    }
    Section::read(&document, "the scenario", &table, at, |root| Some(scenario(root, findings)))
}

fn scenario(root: &Section, findings: &Findings) -> Spec {
    let land = root.get("land").and_then(|value| value.located(Value::text));
    let distance =
        root.get("distance").and_then(|value| value.section(distance::read)).unwrap_or_default();
    let is_network = matches!(distance.metric, MetricSpec::Network(_));
    let demand = if is_network { root.get("demand") } else { root.require("demand") };
    let demand = demand.and_then(|value| value.section(|it| demand::read(it, &distance.metric)));
    let table = |key, fields| root.get(key)?.section(|it| table::read(it, fields));
    let sites = table("sites", SITE_FIELDS);
    let places_are_sound = findings.count() == 0;
    root.refuse(&["zone"]);
    if let Some(objective) = root.get("objective") {
        objective.refuse(&["median", "center"]).and_then(|it| it.choice(&[("coverage", ())]));
    }
    let coverages = [("range", Coverage::Range), ("response-time", Coverage::ResponseTime)];
    Spec {
        at: root.at.clone(),
        name: root.get("name").and_then(Value::text),
        cost_unit: root.get("cost_unit").and_then(Value::text),
        coverage: root
            .get("coverage")
            .and_then(|value| value.choice(&coverages))
            .unwrap_or_default(),
        land,
        distance,
        demand: demand.unwrap_or_default(),
        sites,
        places_are_sound,
        reward: root.get("reward").and_then(|value| value.section(reward)).unwrap_or_default(),
        missions: root.each("mission", fleet::mission),
        vessels: root.each("vessel", fleet::vessel),
        vessel_table: table("vessels", VESSEL_FIELDS),
        stations: root.each("station", fleet::station),
    }
}

fn reward(section: &Section) -> Option<Reward> {
    section.refuse(&["fade"]);
    let mut reward = Reward::default();
    let share = |value: Value| {
        value.number_if(|decay| (0.0..=1.0).contains(&decay), "a number from 0 to 1")
    };
    reward.decay = section.get("decay").and_then(share).unwrap_or(reward.decay);
    reward.depth =
        section.get("depth").and_then(|value| value.count(1..=u32::MAX)).unwrap_or(reward.depth);
    Some(reward)
}
