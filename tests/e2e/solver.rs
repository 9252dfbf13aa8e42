//! The solver on the Norwegian scenarios, against optima that other solvers have proven.

use serde_json::Value;

use crate::support::{Process, Sandbox, timeless};

#[test]
fn the_known_optima_are_proven() {
    let sandbox = Sandbox::new();
    for (scenario, fleet, optimum) in [
        ("norway-range", "1,1,1,1,1,1,1,1", 3546.5),
        ("norway-range", "0,0,1,1,1,0,1,1", 2998.0),
        ("norway-range", "3,0,4,3,3,4,1,1", 7378.0),
        ("norway-range", "4,3,0,3,0,3,0,0", 4371.5),
        ("norway-range", "2,2,2,1,1,3,3,2", 5513.75),
        ("norway", "1,1,1,1,1,1,1,1", 37546.5625),
        ("norway", "0,0,1,1,1,0,1,1", 32139.5),
    ] {
        let result = sandbox.json(&format!("solve {scenario} --fleet {fleet} --gap 0"));
        assert_eq!(result["status"], "optimal", "{scenario}, {fleet}");
        assert_eq!(result["objective"], optimum, "{scenario}, {fleet}");
    }
}

#[test]
fn portable_code_on_one_thread_gives_the_same_bits() {
    let sandbox = Sandbox::new();
    for scenario in ["norway", "norway-range"] {
        let solve = format!("solve {scenario} --fleet 3,4,3,1,1,1,2,1 --gap 0.003");
        let mut portable = sandbox.command(&format!("{solve} --threads 1 --format json"));
        portable.env("FLEETSWEEP_PORTABLE", "1");
        let portable: Value =
            serde_json::from_str(&Process::spawn(portable).finish().exits(0).stdout).unwrap();
        let usual = sandbox.json(&format!("{solve} --threads 4"));
        assert_eq!(timeless(vec![portable]), timeless(vec![usual]));
    }
}
