//! `cover`: the cheapest fleet that leaves nothing uncovered.

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Ten villages in a row, a mile apart. A boat covers three for 1, and a ship seven for 2.25.
fn coast(boat: &str, ship: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let villages: String = (0..10).map(|at| format!("v{at},{at},0\n")).collect();
    sandbox.write("coast.csv", &format!("id,x,y\n{villages}"));
    let scenario = format!(
        r#"objective = "median"
           cost_unit = "million"
           distance = {{ metric = "euclidean" }}
           demand = {{ file = "coast.csv" }}
           vessel = [{{ name = "boat", {boat} }}, {{ name = "ship", cost = 2.25, {ship} }}]"#
    );
    sandbox.write("coast.toml", &scenario);
    sandbox
}

#[test]
fn its_objective_and_bound_are_costs_in_every_format() {
    let sandbox = coast("range = 1", "range = 3");
    let cover = "cover coast.toml --gap 0";
    let result = sandbox.json(&format!("{cover} -o coast.html"));
    assert_eq!(result["fleet"], json!({"boat": 1, "ship": 1}));
    assert_eq!([&result["status"], &result["objective_kind"]], ["optimal", "cost"]);
    assert_eq!([&result["cost"], &result["objective"], &result["covered"]], [3.25, 3.25, 1.0]);
    assert!((3.249_99..=3.25).contains(&result["bound"].as_f64().unwrap()));
    assert_eq!(result["deployment"].as_array().unwrap().len(), 2);
    assert_eq!(result.get("response_mean"), None);
    assert!(sandbox.read("coast.html").contains(r#"id="data-results""#));

    let printed = |format| sandbox.run(&format!("{cover} --format {format}")).exits(0).stdout;
    assert!(printed("table").contains("objective  3.25 million (the cost of"));
    assert!(printed("csv").contains("\n1,1,2,3.25,optimal,3.25,"));
    let features = &serde_json::from_str::<Value>(&printed("geojson")).unwrap()["features"];
    assert_eq!(features.as_array().unwrap().len(), 4);
    assert!(!sandbox.path("fleetsweep-data").exists());
}

#[test]
fn it_keeps_to_the_min_and_max_of_each_type() {
    for (boat, fleet) in [("range = 1, max = 0", [0, 2]), ("range = 1, min = 2", [4, 0])] {
        let result = coast(boat, "range = 3").json("cover coast.toml --gap 0");
        assert_eq!(result["fleet"], json!({"boat": fleet[0], "ship": fleet[1]}));
    }
}

#[test]
fn a_hole_that_no_fleet_closes_is_an_answer() {
    let result = coast("range = 1, max = 3", "range = 3, max = 0").json("cover coast.toml --gap 0");
    assert_eq!(result["status"], "infeasible");
    assert!(result["reason"].is_string() && result.get("objective").is_none(), "{result}");
}

#[test]
fn a_type_with_no_reach_is_bad_input_and_leaves_no_page() {
    let sandbox = coast("range = 1", "min = 0");
    let ended = sandbox.run("cover coast.toml -o coast.html").exits(2).says("\"ship\"");
    assert!(ended.stdout.is_empty() && !sandbox.path("coast.html").exists());
}

#[test]
fn ctrl_c_gives_the_best_cover_so_far() {
    let covering = Sandbox::new().spawn("cover norway --gap 0 --format json");
    covering.logs(", bound ");
    let ended = covering.finish_by(libc::SIGINT).exits(130).says("the best so far");
    let result: Value = serde_json::from_str(&ended.stdout).unwrap();
    assert_eq!(result["objective"], result["cost"]);
    assert!(result["covered_by_mission"].as_object().unwrap().values().all(|share| share == 1.0));
}
