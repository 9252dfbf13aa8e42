//! `tests/stores` keeps stores and an export of each format, which no release may stop reading.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{QUICK, Sandbox};

fn kept(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stores").join(file)
}

fn unpacked(archive: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let mut unpack = sandbox.command_of("tar".as_ref(), "-xf");
    assert!(unpack.arg(kept(archive)).status().unwrap().success());
    sandbox
}

fn assert_as_written(results: &[Value], written: &Path) {
    let expected: Vec<Value> = serde_json::from_slice(&fs::read(written).unwrap()).unwrap();
    assert_eq!(results.len(), expected.len());
    for (result, expected) in results.iter().zip(&expected) {
        let keys = ["fleet", "status", "objective", "bound", "deployment", "reason", "seconds"];
        assert_eq!(keys.map(|key| &result[key]), keys.map(|key| &expected[key]));
    }
}

#[test]
fn stores_and_exports_of_every_format_still_open() {
    let sandbox = unpacked("format-1/store.tar.gz");
    fs::copy(kept("format-1/bay.export"), sandbox.path("bay.export")).unwrap();
    sandbox.run("import bay.export --store imported").exits(0);
    for store in ["store", "imported"] {
        let results = sandbox.results(&format!("bay --store {store}"));
        assert_as_written(&results, &kept("format-1/results.json"));
        sandbox.run(&format!("{QUICK} --store {store}")).exits(0).says("Resuming the sweep bay");
    }
}

/// The archive also has each sweep's scenario, with a zone and a helicopter, and its results.
#[test]
fn stored_frontiers_of_every_objective_still_open_and_resume() {
    let sandbox = unpacked("format-1/objectives.tar.gz");
    for name in ["median", "center", "fade"] {
        let results = sandbox.results(&format!("{name} --store store"));
        assert_as_written(&results, &sandbox.path(format!("{name}.json")));
        let frontier = sandbox.json(&format!("frontier {name} --store store"));
        assert_eq!(frontier["certified_gap"].is_null(), name == "center");
        let resumed = sandbox.run(&format!("sweep {name}.toml --store store")).exits(0);
        resumed.says(&format!("Resuming the sweep {name}"));
    }
}
