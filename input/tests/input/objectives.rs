//! Objectives, fading cover, and a type's figures on single missions.

use fleetsweep_shared::{MissionId, NodeId, Objective, SiteId, TypeId};

use crate::{inspect, load, missed, polygon, refused, try_inspect, warned};

const NODES: &str = "[demand]\nfile = 'n.csv'\n";
const ONE: (&str, &str) = ("n.csv", "lat,lon\n70,5\n");
const ROADS: &str = "distance = { metric = 'network', file = 'e' }\n";
const EDGES: (&str, &str) = ("e", "from,to,distance\na,b,140\nb,c,900\n");
const MISSIONS: &str = "[[mission]]\nname = 'patrol'\n[[mission]]\nname = 'rescue'\n";

#[test]
fn median_and_center_need_no_figures() {
    for objective in [Objective::Median, Objective::Center] {
        let name = objective.as_str();
        let toml = format!(
            "objective = '{name}'\ncoverage = 'response-time'\nvessels.file = 'v'\n{ROADS}{MISSIONS}[[vessel]]\nname = 'van'"
        );
        let found = try_inspect(&toml, &[EDGES, ("v", "name,cost\ncar,2")]).unwrap();
        assert_eq!((found.scenario.objective, found.scenario.types.len()), (objective, 2));
        warned(&found, &[]);
    }
}

#[test]
fn paths_go_as_far_as_the_objective_needs() {
    let far = f64::INFINITY;
    for (setting, expected, out_of_reach) in [
        ("", [0.0, far, far], "bc"),
        ("reward.fade = 1.5", [0.0, 140.0, far], "c"),
        ("objective = 'center'", [0.0, 140.0, 1040.0], ""),
    ] {
        let toml = format!("{setting}\nsites.file = 's'\n{ROADS}");
        let found = inspect(&toml, &[EDGES, ("s", "id\na")]);
        assert_eq!(found.scenario.distances_from(SiteId::new(0)), expected, "{setting}");
        assert_eq!(missed(&found), [out_of_reach], "{setting}");
    }
}

#[test]
fn sea_routes_have_no_limit_for_median() {
    let land = polygon(&[&[[40.0, -10.0], [50.0, -10.0], [50.0, 10.0], [40.0, 10.0]]]);
    let files = [("n.csv", "lat,lon\n0,0\n0,120"), ("l", &*land)];
    let toml = format!("objective = 'median'\nland = 'l'\ndistance.metric = 'sea-route'\n{NODES}");
    let distance = load(&toml, &files).distance(SiteId::new(0), NodeId::new(1));
    assert!((7250.0..7500.0).contains(&distance), "{distance} is not a little over 120 degrees");
}

#[test]
fn figures_on_a_mission_replace_the_types_own() {
    let vessel =
        "[[vessel]]\nname = 'a'\non.patrol.range = 7\n[vessel.on.Rescue]\nrange = 150\nspeed = 120";
    let scenario = load(&format!("{NODES}{MISSIONS}{vessel}"), &[ONE]);
    let figures = [0, 1].map(MissionId::new).map(|mission| {
        (scenario.reach(TypeId::new(0), mission), scenario.pace(TypeId::new(0), mission))
    });
    assert_eq!(figures, [(Some(7.0), None), (Some(150.0), Some(120.0))]);
}

#[test]
fn bad_objectives_and_figures_are_refused() {
    let vessel = |keys: &str| format!("{NODES}{MISSIONS}[[vessel]]\nname = 'a'\n{keys}");
    for (toml, place, words) in [
        (format!("objective = 'centre'\n{}", vessel("")), "s.toml:1:13", "mean \"center\"?"),
        (format!("reward.fade = 0.5\n{NODES}"), "s.toml:1:15", "a number from 1"),
        (vessel("range = 1\n[vessel.on.rescu]\nspeed = 1"), "s.toml:10:12", "mean \"rescue\"?"),
        (vessel("range = 1\non.rescue.sped = 1"), "s.toml:10:11", "mean \"speed\"?"),
        (vessel("range = 1\non.speed = 1"), "s.toml:10:12", "[vessel.on.MISSION]"),
        (vessel("range = 1\non.RESCUE = {}\non.rescue = {}"), "s.toml:11:4", "twice"),
        (vessel("on.rescue.range = 1"), "s.toml:7:1", "needs a range"),
        (format!("objective = 'median'\n{}", vessel("speed = 0")), "s.toml:8:1", "never arrive"),
    ] {
        refused(&toml, &[ONE], &[(place, words)]);
    }
}

#[test]
fn likely_slips_get_warnings() {
    let toml = format!(
        "objective = 'median'\nreward = {{ decay = 0.5, fade = 2 }}\n{ROADS}{MISSIONS}\
         [[vessel]]\nname = 'a'\nspeed = 9\nmissions = ['patrol']\non.rescue.speed = 90"
    );
    let islands = ("e", "from,to,distance\na,b,1\nc,d,1");
    warned(
        &inspect(&format!("sites.file = 's'\n{toml}"), &[islands, ("s", "id\na")]),
        &[
            "s.toml:3:20: decay has no effect",
            "fade has no effect",
            "does not do \"rescue\"",
            "give one to \"boat\"",
            "no vessel can get to the node \"c\" on the mission \"patrol\"",
        ],
    );
}
