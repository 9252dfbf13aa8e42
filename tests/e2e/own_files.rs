//! A planner's own files in, and files for other tools out.

use std::path::Path;
use std::process::Command;

use fleetsweep_input::load_scenario;
use serde_json::{Value, json};

use crate::support::{Process, Sandbox, binary};

/// Runs a script in the sandbox, with the binary on the path.
fn shell(sandbox: &Sandbox, script: &str) -> Command {
    let mut command = sandbox.command_of(Path::new("sh"), "-ec");
    let folder = binary().parent().unwrap().display().to_string();
    command.arg(script).env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
    command
}

#[test]
fn the_tutorial_runs_and_shows_real_output() {
    let (mut script, mut shown) = (String::new(), Vec::new());
    for block in include_str!("../../docs/tutorial.md").split("```").skip(1).step_by(2) {
        let (kind, body) = block.split_once('\n').unwrap();
        match kind.split('"').nth(1) {
            Some(file) => script += &format!("cat > {file} <<'END'\n{body}END\n"),
            None if kind == "sh" => script += body,
            None => shown.push(body),
        }
    }
    let sandbox = Sandbox::new();
    let run = Process::spawn(shell(&sandbox, &script)).finish().exits(0);
    assert!(
        !shown.is_empty() && shown.iter().all(|text| run.stdout.contains(text)),
        "{}",
        run.stdout
    );
    for page in ["iceland/iceland.html", "iceland/map.html"] {
        assert!(sandbox.read(page).contains("</html>"));
    }
    assert!(sandbox.read("iceland/frontier.csv").lines().count() > 5);
    let shapes: Value = serde_json::from_str(&sandbox.read("iceland/fleets.geojson")).unwrap();
    assert_eq!(shapes["features"][0]["geometry"]["type"], "MultiPoint");
}

#[test]
fn a_starter_runs_as_it_is_and_is_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.run("init fiji --area 176,-20,-177,-15").exits(0);
    assert!(
        sandbox.json("solve fiji/scenario.toml --fleet 1,1,1")["objective"].as_f64() > Some(100.0)
    );
    sandbox.write("fiji/scenario.toml", "mine");
    sandbox.run("init fiji").exits(2).says("already there");
    assert_eq!(sandbox.read("fiji/scenario.toml"), "mine");
    sandbox.run("init sahara --area 10,20,12,22").exits(2).says("no sea");
    assert!(!sandbox.path("sahara").exists());
}

#[test]
fn the_norwegian_grid_gives_the_norwegian_table() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/norway");
    let [grid, table] =
        ["grid.toml", "response.toml"].map(|name| load_scenario(&folder.join(name)).unwrap());
    assert!(grid.nodes == table.nodes && grid.sites == table.sites);
    let account = Sandbox::new().json("check norway");
    assert_eq!([&account["nodes"], &account["space"]], [1447, 815_730_721]);
}

#[test]
fn bad_input_is_refused_before_anything_is_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("fleets.csv", "type-1,tpye-2\n1,2");
    sandbox
        .run("sweep norway --fleets fleets.csv")
        .exits(2)
        .says("fleets.csv:1: there is no column \"type-2\"");
    sandbox.write("bay.csv", "x,y,weight\n0,0,many\n1,1,\n");
    sandbox.run("sweep bay.toml").exits(2).says("bay.csv:2:3: \"many\"").says("bay.csv:3:3:");
    sandbox.run("sweep missing.toml").exits(2).says("missing.toml: there is no such file");
    assert!(!sandbox.path("fleetsweep-data").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_huge_grid_is_refused_in_little_memory() {
    let sandbox = Sandbox::new();
    let line = "{ from = 0, to = 80, points = 1000000 }";
    sandbox.write(
        "huge.toml",
        &format!(
            "demand.grid = {{ lat = {line}, lon = {line} }}\nvessel = {{ name = 'a', range = 1 }}"
        ),
    );
    let script = shell(&sandbox, "ulimit -v 300000; fleetsweep check huge.toml");
    Process::spawn(script).finish().exits(2).says("20,000,000 points");
}

const ODD_NAMES: &str = "
    demand.file = 'nodes.csv'
    station.site = '@home'
    vessel = [{ name = '=1+1', range = 120, max = 1 }, { name = 'cost', range = 30, max = 1 }]";

#[test]
fn csv_keeps_names_as_text_and_reads_back_as_fleets() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.toml", ODD_NAMES);
    sandbox.write("nodes.csv", "id,lat,lon\n@home,0,181\n-far,9,9");
    sandbox.run("sweep odd.toml --design all").exits(0);
    let sheet = sandbox.run("results --format csv").exits(0).stdout;
    assert!(sheet.starts_with("'=1+1,"), "{sheet}");
    for row in csv::ReaderBuilder::new().has_headers(false).from_reader(sheet.as_bytes()).records()
    {
        assert!(row.unwrap().iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{sheet}");
    }
    sandbox.write("fleets.csv", &sheet);
    sandbox.run("sweep odd.toml --fleets fleets.csv --name again").exits(0);
    assert_eq!(sandbox.run("results again --format csv").exits(0).stdout.lines().count(), 5);
}

#[test]
fn geojson_has_each_vessel_and_its_reach() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.toml", ODD_NAMES);
    sandbox.write("nodes.csv", "id,lat,lon\n@home,0,181");
    let features = |fleet: &str| {
        let printed =
            sandbox.run(&format!("solve odd.toml --fleet {fleet} --format geojson")).exits(0);
        serde_json::from_str::<Value>(&printed.stdout).unwrap()["features"].take()
    };
    let [reach, vessel] = serde_json::from_value::<[Value; 2]>(features("1,0")).unwrap();
    assert_eq!(vessel["geometry"], json!({"type": "Point", "coordinates": [-179.0, 0.0]}));
    assert_eq!(
        [&reach["properties"]["vessel"], &reach["properties"]["reach"]],
        [&json!("=1+1"), &json!(120.0)]
    );
    assert_eq!(reach["geometry"]["coordinates"].as_array().unwrap().len(), 2, "it is cut at 180°");
    assert!(
        features("0,0")[0]["properties"]["reason"].as_str().unwrap().contains("stations require 1")
    );
}
