//! The page as one file, with its data inside.
//!
//! Each part of the data is JSON, gzipped and then in Base64, so no name in it can end its element.
//! The page unpacks a part only when it needs it, which keeps a large report quick to open.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use fleetsweep_shared::{FleetResult, ReachIndex, Scenario, SiteId, SweepStatus};
use serde::Serialize;
use serde_json::{Value, json};

use crate::PAGE;
use crate::data::{DistanceRow, ResultColumns, ScenarioData, site_numbers};

/// Deployments are packed so many fleets at a time.
const FLEETS_IN_A_PART: usize = 500;

/// A page that opens with no network.
#[derive(Debug)]
pub struct Report {
    scenario: Arc<Scenario>,
    subject: Subject,
    results: ResultColumns,
    /// The elements that hold the deployments so far, and the deployments not yet in one.
    packed: Vec<String>,
    loose: Vec<Vec<u32>>,
    sites_in_use: BTreeSet<u32>,
}

#[derive(Debug)]
enum Subject {
    Scenario,
    Fleet,
    Sweep { status: Value },
}

impl Report {
    /// The map of a scenario, with what no vessel can reach.
    pub fn of_scenario(scenario: Arc<Scenario>) -> Self {
        Self {
            scenario,
            subject: Subject::Scenario,
            results: ResultColumns::default(),
            packed: Vec::new(),
            loose: Vec::new(),
            sites_in_use: BTreeSet::new(),
        }
    }

    /// The map and card of one fleet.
    pub fn of_fleet(scenario: Arc<Scenario>, result: &FleetResult) -> Self {
        let mut report = Self { subject: Subject::Fleet, ..Self::of_scenario(scenario) };
        report.add(result);
        report
    }

    /// A whole sweep; [`Report::add`] gives it its results. `status` has the form of
    /// [`Source::status`](crate::Source::status), with this sweep alone.
    pub fn of_sweep(scenario: Arc<Scenario>, sweep: &SweepStatus, status: Value) -> Self {
        let results = ResultColumns::of(sweep);
        Self { subject: Subject::Sweep { status }, results, ..Self::of_scenario(scenario) }
    }

    /// Adds the next result, in the order of their fleets.
    pub fn add(&mut self, result: &FleetResult) {
        let sites = site_numbers(result);
        self.sites_in_use.extend(&sites);
        self.results.push(&self.scenario, result);
        self.loose.push(sites);
        if self.loose.len() == FLEETS_IN_A_PART {
            self.packed.push(self.loose_part());
            self.loose.clear();
        }
    }

    fn loose_part(&self) -> String {
        part(&format!("sites-{}", self.packed.len()), &self.loose)
    }

    /// Writes the page.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (head, tail) = PAGE.split_at(PAGE.rfind("</body>").unwrap_or(PAGE.len()));
        let mut put = |text: &str| out.write_all(text.as_bytes());
        put(head)?;
        put(&part("contents", &self.contents()))?;
        put(&part("scenario", &ScenarioData::of(&self.scenario)))?;
        put(&part("results", &self.results))?;
        self.packed.iter().try_for_each(|part| put(part))?;
        put(&self.loose_part())?;
        let reaches = self.scenario.reaches();
        for &site in &self.sites_in_use {
            if let Some(row) = DistanceRow::of(&self.scenario, &reaches, SiteId(site)) {
                put(&part(&format!("distances-{site}"), &row))?;
            }
        }
        put(tail)
    }

    fn contents(&self) -> Value {
        let mut contents = match &self.subject {
            Subject::Scenario => {
                json!({"subject": "scenario", "out_of_reach": out_of_reach(&self.scenario)})
            }
            Subject::Fleet => json!({"subject": "fleet"}),
            Subject::Sweep { status } => json!({"subject": "sweep", "status": status}),
        };
        contents["fleets_in_a_part"] = FLEETS_IN_A_PART.into();
        contents
    }
}

fn part(name: &str, data: &impl Serialize) -> String {
    let pack = || {
        let mut json = BufWriter::new(GzEncoder::new(Vec::new(), Compression::new(4)));
        serde_json::to_writer(&mut json, data)?;
        json.into_inner()?.finish()
    };
    let packed = BASE64_STANDARD.encode(pack().expect("plain data is written to memory"));
    format!("<script type=\"application/gzip\" id=\"data-{name}\">{packed}</script>\n")
}

/// For each mission, the nodes that no type covers from any site.
fn out_of_reach(scenario: &Arc<Scenario>) -> Vec<Vec<u32>> {
    let index = ReachIndex::new(Arc::clone(scenario));
    let open = |site: &SiteId| scenario.sites[site.index()].capacity != Some(0);
    let for_mission = |mission| {
        let on_offer = scenario.type_ids().filter(|id| scenario.types[id.index()].max > 0);
        let longest = on_offer.filter_map(|id| scenario.reach(id, mission)).reduce(f64::max);
        // Where the furthest run that starts at each place in the order ends.
        let mut ends = vec![0; index.order().len()];
        let mut runs = [Vec::new()];
        for (site, reach) in scenario.site_ids().filter(open).filter_map(|it| Some((it, longest?)))
        {
            index.append_runs(site, &[reach], &mut runs);
            for run in runs[0].drain(..) {
                ends[run.start as usize] = run.end.max(ends[run.start as usize]);
            }
        }
        let mut reached_to = 0;
        let beyond = (0..).zip(index.order()).zip(ends).filter(|&((at, _), end)| {
            reached_to = end.max(reached_to);
            at >= reached_to
        });
        beyond.map(|((_, node), _)| node.0).collect()
    };
    scenario.mission_ids().map(for_mission).collect()
}
