//! What a frontier means, in a planner's words. Nothing here may claim more than is proven.

use fleetsweep_shared::{DesignSpace, FleetResult, ParetoAxis, Scenario, Sense};

use super::{FrontierView, objective};
use crate::output::{solution, words};

/// The answer to the question that the filter asks, or else the certificate.
pub(super) fn paragraphs(view: &FrontierView<'_>) -> Vec<String> {
    let scenario = view.scorer.scenario();
    let asked =
        DesignSpace { max_cost: view.filter.max_cost, max_vessels: view.filter.max_vessels };
    let within = limits(asked, scenario);
    let points = &view.frontier.points;
    let (Some(cheapest), Some(best)) = (points.first(), points.last()) else {
        return vec![nothing_shown(view, &within)];
    };
    if asked != DesignSpace::default() {
        let whole_space = view.frontier.limits == DesignSpace::default();
        let found = if view.gap().is_some() && whole_space { "" } else { " found" };
        let question = format!("The best fleet{found}{within}");
        let mut answer = describe(view, &question, best);
        answer.push(view.gap().map_or_else(|| certificate(view), |gap| margin(view, best, gap)));
        return answer;
    }
    let mut answer = Vec::new();
    if let Some(least) = view.filter.min_utility {
        let least_in = if view.filter.by == ParetoAxis::Cost { "cheapest" } else { "smallest" };
        let question = format!("The {least_in} fleet found with a utility of {least} or more");
        answer = describe(view, &question, cheapest);
    }
    answer.push(certificate(view));
    answer
}

fn nothing_shown(view: &FrontierView<'_>, within: &str) -> String {
    if view.frontier.solved == 0 {
        return "There is no frontier: no fleet has a deployment. See `fleetsweep status`.".into();
    }
    let utility =
        view.filter.min_utility.map(|least| format!(" with a utility of {least} or more"));
    format!("The sweep found no fleet{within}{}.", utility.unwrap_or_default())
}

fn describe(view: &FrontierView<'_>, question: &str, point: &FleetResult) -> Vec<String> {
    let scenario = view.scorer.scenario();
    let mut lines = vec![format!(
        "{question} is {}: {} for {}.",
        words::mix(&point.fleet, scenario),
        words::counted(point.fleet.vessels(), "vessel"),
        words::money(scenario.cost(&point.fleet), scenario),
    )];
    let Some(found) = point.outcome.solution() else { return lines };
    let yardstick = view.yardstick();
    let (score, utility) = (yardstick.score(found.objective), words::share(view.utility(point)));
    let covered = solution::covered(yardstick, &found.deployment);
    if let Some(response) = solution::response(yardstick, &found.deployment) {
        let covers = covered.map(|it| format!(" It covers {it}.")).unwrap_or_default();
        lines.push(format!(
            "Its response is {response}. It scores {score}, which is a utility of \
             {utility}.{covers}"
        ));
    } else {
        lines.extend(covered.map(|covered| {
            format!(
                "It covers {covered}, and scores {score}, which is {utility} of the sweep's best."
            )
        }));
    }
    lines
}

/// How much better another fleet within the budget could be.
///
/// Such a fleet is within the gap of a frontier point that costs no more, and `best` is the best of
/// those. That holds only as far as the sweep's own space goes.
fn margin(view: &FrontierView<'_>, best: &FleetResult, gap: f64) -> String {
    let scenario = view.scorer.scenario();
    let budget = view.filter.max_cost.into_iter().chain(view.frontier.limits.max_cost).min();
    let proven_for = limits(DesignSpace { max_cost: budget, ..view.frontier.limits }, scenario);
    let better = if gap == 0.0 {
        "does better".into()
    } else {
        let limit = view.yardstick().bound(scenario.sense().improved(objective(best), gap));
        let past = if scenario.sense() == Sense::Maximise { "above" } else { "below" };
        format!("does more than {} better, or scores {past} {limit}", words::gap(gap))
    };
    let mut text = format!("Proven: no other fleet{proven_for}, however it is deployed, {better}.");
    if view.filter.max_cost.is_some() && budget != view.filter.max_cost {
        text += " The sweep stopped at that cost, so a dearer fleet may do better.";
    }
    text
}

/// What is proven about the whole frontier.
pub(super) fn certificate(view: &FrontierView<'_>) -> String {
    let scenario = view.scorer.scenario();
    let solved = words::counted(view.frontier.solved, "fleet");
    let Some(gap) = view.gap() else {
        if !scenario.objective.has_cuts() {
            let why = words::why_uncertified(scenario.objective);
            return format!(
                "This frontier is not certified: {why}, so others may beat the {solved} solved."
            );
        }
        let remedy = match view.filter.max_vessels {
            _ if view.filter.by == ParetoAxis::Vessels => {
                "a sweep certifies the frontier by cost, not by vessels".into()
            }
            Some(most) if view.frontier.limits.max_vessels != Some(most) => {
                format!("`sweep --max-vessels {most}` certifies the frontier of such fleets")
            }
            _ => "`sweep --design frontier` works until it has proof".into(),
        };
        return format!("No certified gap: others may beat the {solved} solved; {remedy}.");
    };
    let space = match view.frontier.space {
        Some(count) => format!("the {}", words::counted(count, "possible fleet")),
        None => "all possible fleets".into(),
    };
    let by = if gap == 0.0 { String::new() } else { format!(" by more than {}", words::gap(gap)) };
    format!(
        "Certified gap {}, from {solved} solved: of {space}, none{} beats the frontier at its \
         cost{by}, however it is deployed.",
        words::gap(gap),
        limits(view.frontier.limits, scenario),
    )
}

/// ` of at most 10 vessels for at most 500 million USD`, or nothing.
fn limits(limits: DesignSpace, scenario: &Scenario) -> String {
    let size = limits.max_vessels.map(|it| format!(" of at most {}", words::counted(it, "vessel")));
    let price = limits.max_cost.map(|it| format!(" for at most {}", words::money(it, scenario)));
    size.into_iter().chain(price).collect()
}
