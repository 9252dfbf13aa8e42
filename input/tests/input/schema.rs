//! The JSON Schema and the starter scenario agree with the reader.

use std::collections::BTreeSet;

use fleetsweep_input::{SCHEMA, starter_scenario};
use serde_json::Value;

use crate::try_inspect;

/// Visits every table of keys that the schema describes, with the path that leads to it.
fn tables(
    schema: &Value,
    node: &Value,
    path: &str,
    visit: &mut impl FnMut(&str, BTreeSet<String>),
) {
    if let Some(link) = node["$ref"].as_str() {
        tables(schema, schema.pointer(&link[1..]).unwrap(), path, visit);
    }
    node["anyOf"].as_array().into_iter().flatten().for_each(|it| tables(schema, it, path, visit));
    if node["additionalProperties"].is_object() {
        tables(schema, &node["additionalProperties"], &format!("{path}any."), visit);
    }
    if let Some(keys) = node["properties"].as_object() {
        visit(path, keys.keys().cloned().collect());
        keys.iter().for_each(|(key, inner)| tables(schema, inner, &format!("{path}{key}."), visit));
    }
}

#[test]
fn the_schema_has_exactly_the_keys_that_are_read() {
    let schema: Value = serde_json::from_str(SCHEMA).unwrap();
    let mut visited = 0;
    tables(&schema, &schema, "", &mut |path, keys| {
        // The reader answers a key that is like no other with all that it knows.
        let file = if path == "demand.columns." { "demand.file = 'n'\n" } else { "" };
        let toml = format!("distance.metric = 'matrix'\n{file}{path}qqqqqqqq = 1");
        let error = try_inspect(&toml, &[]).unwrap_err().to_string();
        let (_, known) =
            error.split_once("use one of ").unwrap_or_else(|| panic!("{path}: {error}"));
        let known = known.lines().next().unwrap().split('"').skip(1).step_by(2);
        assert_eq!(known.map(String::from).collect::<BTreeSet<_>>(), keys, "{path}");
        visited += 1;
    });
    assert!(visited > 15);
}

#[test]
fn the_starters_hints_on_traits_and_fading_load() {
    let text = starter_scenario("a", "3,56,8,58").unwrap();
    let hints =
        ["[[zone]]", "needs", "lat = [", "lon = [", "fade", "traits", "[vessel.", "speed", "range"];
    let is_hint = |line: &&str| hints.iter().any(|hint| line.starts_with(hint));
    let lines = text.lines().map(|line| line.strip_prefix("# ").filter(is_hint).unwrap_or(line));
    let found = try_inspect(&lines.collect::<Vec<_>>().join("\n"), &[]).unwrap();
    assert_eq!(found.warnings, [""; 0]);
    assert_eq!((found.scenario.reward.fade, found.scenario.types[2].on.len()), (1.5, 1));
    assert!(found.scenario.nodes.iter().any(|node| node.needs == found.scenario.types[2].traits));
}

#[test]
fn starters_load_for_any_sea() {
    for area in ["170E,50S,170W,45S", "0,86,360,90", "-180,-90,180,90", "3,56,3.01,56.01"] {
        let text = starter_scenario("a \"{lat}\" b", area).unwrap();
        let found = try_inspect(&text, &[]).unwrap_or_else(|error| panic!("{area}: {error}"));
        assert!((400..900).contains(&found.scenario.nodes.len()), "{area}");
        assert_eq!((&*found.scenario.name, found.warnings), ("a \"{lat}\" b", vec![]), "{area}");
    }
    for (area, words) in [
        ("10,20,12,22", "no sea"),
        ("1,2,3", "not a box"),
        ("0,5,1,4", "empty"),
        ("60,100,70,110", "swapped"),
    ] {
        assert!(starter_scenario("", area).unwrap_err().to_string().contains(words), "{area}");
    }
}
