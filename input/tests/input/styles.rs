//! Particular habits of spreadsheets and editors, and where they leave real doubt.

use fleetsweep_input::load_scenario_from;

use crate::saving::{Cell, utf16, workbook};
use crate::{BOAT, inspect, load, refused, weights};

const PLANE: &str = "distance.metric = 'euclidean'\n[demand]\nfile = 'n.csv'\n";

#[test]
fn three_decimals_or_thousands_is_settled_by_the_rest_of_the_table() {
    for (table, first) in [
        ("x,y,weight\n1,2,1.234", 1.234),
        ("x;y;weight\n1;2;1,234", 1.234),
        ("x\ty\tweight\n1\t2\t1.234", 1.234),
        ("x;y;weight\n1;2;1.234\n1;2;0.5", 1.234),
        ("x;y;weight\n1;2;1.234\n1;2;0,5", 1234.0),
        ("x;y;weight\n1,5;2;1.234", 1234.0),
        ("x,y,weight\n1.5,2,\"1,234\"", 1234.0),
        ("x,y,weight\n1,2,\"1,234\"\n1,2,567", 1234.0),
        ("x,y,weight\n1,2,\"1,234\"\n1,2,\"0,5\"", 1.234),
    ] {
        assert_eq!(weights(&load(PLANE, &[("n.csv", table)]))[0], first, "{table}");
    }
}

#[test]
fn or_else_by_the_user() {
    for table in ["x;y;weight\n1;2;1.234", "x,y,weight\n1,2,\"1,234\"", "x;y;weight\n1.5;2;1,234"] {
        refused(PLANE, &[("n.csv", table)], &[("n.csv:2:3", "could be 1.234 or 1234")]);
    }
    let table = [("n.csv", "x;y;weight\n1;2;1.234")];
    assert_eq!(weights(&load(&format!("{PLANE}decimal = ','"), &table)), [1234.0]);
    assert_eq!(weights(&load(&format!("{PLANE}decimal = '.'"), &table)), [1.234]);
}

#[test]
fn a_late_contradiction_is_not_missed() {
    let table = format!("x,y,weight\n{}1,2,\"0,5\"", "1,2,1.234\n".repeat(6000));
    refused(PLANE, &[("n.csv", &table)], &[("n.csv:6002:3", "another decimal mark")]);
}

#[test]
fn ids_stay_text() {
    let scenario = load(PLANE, &[("n.csv", "id,x,y\n060816029.00,0,0\n1e3,0,0")]);
    assert_eq!([&*scenario.nodes[0].id, &*scenario.nodes[1].id], ["060816029.00", "1e3"]);
}

#[test]
fn scenario_files_from_windows() {
    let toml = format!("name = 'Tromsø'\n[demand]\nfile = \"data\\nodes.csv\"{BOAT}")
        .replace('\n', "\r\n");
    let legacy = encoding_rs::WINDOWS_1252.encode(&toml).0.into_owned();
    for bytes in
        [format!("\u{feff}{toml}").into_bytes(), utf16(&format!("\u{feff}{toml}"), false), legacy]
    {
        let files = [("s.toml", &bytes[..]), ("data/nodes.csv", b"lat,lon\n1,2")];
        assert_eq!(load_scenario_from("s.toml", &files).unwrap().name, "Tromsø");
    }
}

#[test]
fn a_stray_byte_spoils_no_other_letter() {
    let table = ["id,x,y\nÓlafsv".as_bytes(), b"\xed", "k,0,0\n```".as_bytes()].concat();
    let toml = format!("{PLANE}{BOAT}");
    let scenario = load_scenario_from("s", &[("s", toml.as_bytes()), ("n.csv", &table)]).unwrap();
    assert_eq!(scenario.nodes[0].id, "Ólafsvík");
}

#[test]
fn a_row_of_units_is_named() {
    let table = [("n.csv", "id,x,y\nname,nm,nm\na,1,2")];
    refused(PLANE, &table, &[("n.csv:2", "units"), ("n.csv:2:2", "not a number")]);
}

#[test]
fn other_encodings_can_be_named() {
    let toml = format!("{PLANE}encoding = 'windows-1251'{BOAT}");
    let table = encoding_rs::WINDOWS_1251.encode("id,x,y\nВарна,0,0").0;
    let scenario = load_scenario_from("s", &[("s", toml.as_bytes()), ("n.csv", &table)]).unwrap();
    assert_eq!(scenario.nodes[0].id, "Варна");
}

#[test]
fn a_workbook_with_two_likely_sheets_needs_one_named() {
    let text = |text: &str| Cell::Text(text.into());
    let sheet = |x| vec![vec![text("x"), text("y")], vec![Cell::Number(x), Cell::Number(0.0)]];
    let book = workbook(&[
        ("Notes", vec![vec![text("Read me")]]),
        ("Nodes", sheet(1.0)),
        ("Ports", sheet(2.0)),
    ]);
    let read = |keys: &str| {
        load_scenario_from(
            "s",
            &[("s", format!("{PLANE}{keys}{BOAT}").as_bytes()), ("n.csv", &book)],
        )
    };
    assert!(read("").unwrap_err().to_string().contains("\"Nodes\", \"Ports\"; name one"));
    assert_eq!(crate::positions(&read("sheet = 'ports'").unwrap()), [[2.0, 0.0]]);
}

#[test]
fn missions_have_their_own_weights_and_vessels() {
    let toml = format!(
        "{PLANE}[vessels]\nfile = 'v.csv'\n[[mission]]\nname = 'oil-spill'\ndemand = 'Oil'\nweight = 2\n[[mission]]\nname = 'tow'"
    );
    let vessels =
        "Type,Range,Price,Missions\na,1,$5,Oil spill\nb,1,2,\"tow, oil-spill\"\nc,1,2,all\nd,1,2,";
    let found = inspect(&toml, &[("n.csv", "x,y,weight,oil\n0,0,3,7"), ("v.csv", vessels)]);
    let scenario = &found.scenario;
    let node = scenario.node_ids().next().unwrap();
    assert_eq!(
        scenario.mission_ids().map(|it| scenario.weight(node, it)).collect::<Vec<_>>(),
        [14.0, 3.0]
    );
    let able = |at: usize| scenario.mission_ids().filter(|&it| scenario.types[at].does(it)).count();
    assert_eq!([0, 1, 2, 3].map(able), [1, 2, 2, 2]);
    assert!(found.warnings.is_empty(), "{:?}", found.warnings);
}
