//! The page as one file, with its data inside.
//!
//! Each part of the data is JSON, gzipped and then in Base64, so no name in it can end its element.
//! The page unpacks a part only when it needs it, which keeps a large report quick to open.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use fleetsweep_shared::{
    Deployment, Fleet, FleetResult, Metric, NodeId, ParetoAxis, ParetoPoint, ParetoSet, Scenario,
    SiteId, SweepStatus,
};
use serde::Serialize;
use serde_json::{Value, json};

use crate::PAGE;
use crate::data::{
    DistanceRow, ResultColumns, ScenarioData, Selection, needs_every_digit, site_numbers,
};

/// Deployments are packed so many fleets at a time.
const FLEETS_IN_A_PART: usize = 500;
/// So many distances with every digit take about 10 MB.
const MOST_DISTANCES: usize = 1_000_000;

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
    frontier: ParetoSet,
    /// The row and deployment of each fleet that has been on the frontier.
    contenders: BTreeMap<Fleet, (usize, Deployment)>,
}

#[derive(Debug)]
enum Subject {
    Scenario { unreachable: Vec<Vec<NodeId>> },
    Fleet,
    Cover,
    Sweep { status: Value },
}

impl Report {
    /// The map of a scenario, with the nodes that no vessel can reach on each mission.
    pub fn of_scenario(scenario: Arc<Scenario>, unreachable: Vec<Vec<NodeId>>) -> Self {
        Self::new(scenario, Subject::Scenario { unreachable })
    }

    fn new(scenario: Arc<Scenario>, subject: Subject) -> Self {
        Self {
            frontier: ParetoSet::new(ParetoAxis::Cost, scenario.sense()),
            contenders: BTreeMap::new(),
            scenario,
            subject,
            results: ResultColumns::default(),
            packed: Vec::new(),
            loose: Vec::new(),
            sites_in_use: BTreeSet::new(),
        }
    }

    /// The map and card of one fleet.
    pub fn of_fleet(scenario: Arc<Scenario>, result: &FleetResult) -> Self {
        let mut report = Self::new(scenario, Subject::Fleet);
        report.add(result);
        report
    }

    /// The same for a fleet that leaves nothing uncovered, whose objective and bound are costs.
    pub fn of_cover(scenario: Arc<Scenario>, result: &FleetResult) -> Self {
        Self { subject: Subject::Cover, ..Self::of_fleet(scenario, result) }
    }

    /// A whole sweep; [`Report::add`] gives it its results. `status` has the form of
    /// [`Source::status`](crate::Source::status), with this sweep alone.
    pub fn of_sweep(scenario: Arc<Scenario>, sweep: &SweepStatus, status: Value) -> Self {
        let results = ResultColumns::of(sweep);
        Self { results, ..Self::new(scenario, Subject::Sweep { status }) }
    }

    /// Adds the next result, in the order of their fleets.
    pub fn add(&mut self, result: &FleetResult) {
        if let Some(solution) = result.outcome.solution() {
            let (fleet, cost) = (result.fleet.clone(), self.scenario.cost(&result.fleet));
            if self.frontier.insert(ParetoPoint { fleet, cost, objective: solution.objective }) {
                let row = self.packed.len() * FLEETS_IN_A_PART + self.loose.len();
                self.contenders.insert(result.fleet.clone(), (row, solution.deployment.clone()));
            }
        }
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
        let mut contents = self.contents();
        let selection = self.has_too_many_distances().then(|| {
            let (selection, rows) = self.distances_of_frontier();
            contents["rows_with_distances"] = rows.into();
            selection
        });
        put(&part("contents", &contents))?;
        let scenario = match self.subject {
            Subject::Cover => ScenarioData::of_cover(&self.scenario),
            _ => ScenarioData::of(&self.scenario),
        };
        put(&part("scenario", &scenario))?;
        put(&part("results", &self.results))?;
        self.packed.iter().try_for_each(|part| put(part))?;
        put(&self.loose_part())?;
        let mut put_row = |(site, row)| put(&part(&format!("distances-{site}"), &row));
        match selection {
            Some(selection) => selection.rows(&self.scenario).try_for_each(&mut put_row)?,
            None => (self.sites_in_use.iter())
                .filter_map(|&site| Some((site, DistanceRow::whole(&self.scenario, SiteId(site))?)))
                .try_for_each(&mut put_row)?,
        }
        put(tail)
    }

    fn has_too_many_distances(&self) -> bool {
        let Metric::Matrix(matrix) = &self.scenario.distances.metric else { return false };
        let lengths = self.sites_in_use.iter().map(|&site| matrix.row(SiteId(site)).0.len());
        needs_every_digit(&self.scenario) && lengths.sum::<usize>() > MOST_DISTANCES
    }

    /// The distances that the frontier's fleets need, from the cheapest up and as far as they fit,
    /// with the rows of those fleets. The first always fits.
    fn distances_of_frontier(&self) -> (Selection, Vec<usize>) {
        let (mut selection, mut rows) = (Selection::default(), Vec::new());
        for (row, deployment) in self.frontier.points().map(|it| &self.contenders[&it.fleet]) {
            let most = if rows.is_empty() { usize::MAX } else { MOST_DISTANCES };
            if !selection.add_within(&self.scenario, deployment, most) {
                break;
            }
            rows.push(*row);
        }
        (selection, rows)
    }

    fn contents(&self) -> Value {
        let mut contents = match &self.subject {
            Subject::Scenario { unreachable } => {
                let numbers = |nodes: &Vec<NodeId>| nodes.iter().map(|it| it.0).collect::<Value>();
                let out_of_reach: Value = unreachable.iter().map(numbers).collect();
                json!({"subject": "scenario", "out_of_reach": out_of_reach})
            }
            Subject::Fleet | Subject::Cover => json!({"subject": "fleet"}),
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
