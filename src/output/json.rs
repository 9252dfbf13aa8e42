//! Results as JSON. Scripts rely on these keys.

use std::io::{self, Write};

use fleetsweep_shared::{Deployment, Fleet, FleetResult, Placement, Position, Scenario};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::Yardstick;
use super::terminal::steers;

#[derive(Serialize)]
pub(super) struct Record<'a> {
    fleet: Counts<'a>,
    vessels: u64,
    cost: f64,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(flatten)]
    solved: Option<Solved<'a>>,
    seconds: f64,
}

#[derive(Serialize)]
struct Solved<'a> {
    objective_kind: &'static str,
    objective: f64,
    bound: f64,
    gap: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    utility: Option<f64>,
    #[serde(flatten)]
    times: Option<Times>,
    #[serde(flatten)]
    covered: Option<Covered>,
    deployment: Vec<Placed<'a>>,
}

#[derive(Serialize)]
struct Covered {
    covered: f64,
    covered_by_mission: serde_json::Map<String, serde_json::Value>,
}

/// What median and center add to a result.
#[derive(Serialize)]
pub(super) struct Times {
    response_mean: f64,
    response_worst: f64,
    response_unit: Option<&'static str>,
}

impl Times {
    pub(super) fn of(yardstick: Yardstick<'_>, deployment: &Deployment) -> Option<Self> {
        yardstick.response(deployment).map(|response| Self {
            response_mean: response.mean,
            response_worst: response.worst,
            response_unit: yardstick.scenario().response_unit(),
        })
    }
}

struct Counts<'a>(&'a Scenario, &'a Fleet);

struct Placed<'a>(&'a Scenario, Placement);

impl<'a> Record<'a> {
    pub(super) fn new(yardstick: Yardstick<'a>, result: &'a FleetResult) -> Self {
        let scenario = yardstick.scenario();
        let solved = result.outcome.solution().map(|solution| {
            let placements = solution.deployment.placements();
            Solved {
                objective_kind: yardstick.kind(),
                objective: solution.objective,
                bound: solution.bound,
                gap: solution.gap(),
                utility: yardstick.utility(solution.objective),
                times: Times::of(yardstick, &solution.deployment),
                covered: yardstick.covered(&solution.deployment).map(|shares| Covered {
                    covered: shares.overall,
                    covered_by_mission: (shares.by_mission.into_iter())
                        .map(|(name, share)| (name.into(), share.into()))
                        .collect(),
                }),
                deployment: placements.iter().map(|&placed| Placed(scenario, placed)).collect(),
            }
        });
        Self {
            fleet: Counts(scenario, &result.fleet),
            vessels: result.fleet.vessels(),
            cost: scenario.cost(&result.fleet).to_f64(),
            status: result.outcome.status().as_str(),
            reason: result.outcome.reason(),
            solved,
            seconds: result.seconds,
        }
    }
}

impl Serialize for Counts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.types.iter().map(|vessel| &vessel.name).zip(self.1.counts()))
    }
}

impl Serialize for Placed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let site = &self.0.sites[self.1.site.index()];
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("vessel", &self.0.types[self.1.vessel.index()].name)?;
        map.serialize_entry("site", &site.id)?;
        for (key, value) in site.position.into_iter().flat_map(coordinates) {
            map.serialize_entry(key, &value)?;
        }
        map.end()
    }
}

/// A position's numbers, under their names.
pub(super) fn coordinates(position: Position) -> [(&'static str, f64); 2] {
    match position {
        Position::Geographic { lat, lon } => [("lat", lat), ("lon", lon)],
        Position::Planar { x, y } => [("x", x), ("y", y)],
    }
}

/// Writes compact JSON with no newline after it.
pub(crate) fn write_json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, TerminalSafe))?)
}

/// JSON lets the control codes past ASCII stand as they are; this escapes them too.
struct TerminalSafe;

impl Formatter for TerminalSafe {
    fn write_string_fragment<W>(&mut self, out: &mut W, mut text: &str) -> io::Result<()>
    where
        W: ?Sized + Write,
    {
        while let Some((at, code)) = text.char_indices().find(|&(_, c)| steers(c)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(code))?;
            text = &text[at + code.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

/// A JSON array that is written as its items come, one on a line.
#[derive(Default)]
pub(super) struct Items {
    started: bool,
}

impl Items {
    pub(super) fn push(&mut self, out: &mut impl Write, item: &impl Serialize) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.started, true) { b",\n" } else { b"[\n" })?;
        write_json(out, item)
    }

    pub(super) fn close(self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(if self.started { b"\n]" } else { b"[]" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_codes_are_escaped_and_read_back_the_same() {
        let (text, mut json) = ("å\u{1b}\u{9b}2J\u{202e}", Vec::new());
        write_json(&mut json, &text).unwrap();
        assert_eq!(json, r#""å\u001b\u009b2J\u202e""#.as_bytes());
        assert_eq!(serde_json::from_slice::<String>(&json).unwrap(), text);
    }
}
