//! A long-lived coordinator, with its workers and planners.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use crate::support::{QUICK, QUICK_FLEETS, Sandbox, timeless, undisturbed};

#[test]
fn a_short_sweep_passes_an_endless_one_which_can_be_cancelled_and_deleted() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("--log-format json -v");
    let _worker = sandbox.spawn(&format!("worker --connect {url} --slots 1 --name hand"));
    let endless = sandbox.spawn(&format!("sweep norway-range --design all --connect {url}"));
    sandbox.done_above(0);
    sandbox.run(&format!("{QUICK} --connect {url}")).exits(0);
    assert_eq!(timeless(sandbox.results(&format!("--connect {url}"))), undisturbed(QUICK));
    let worker = &sandbox.json(&format!("status --connect {url}"))["workers"][0];
    assert!(worker["rate"].as_f64() > Some(0.0) && worker["seconds_since_contact"].is_number());

    sandbox.run(&format!("cancel norway-range --connect {url}")).exits(0);
    endless.finish().exits(1).says("cancelled");
    assert!(!sandbox.results("norway-range").is_empty());
    sandbox.run(&format!("delete norway-range --connect {url}")).exits(0);
    let log = coordinator.finish_by(libc::SIGTERM).exits(0).stderr;
    sandbox.run("results norway-range").exits(2);
    assert_eq!(timeless(sandbox.results("bay")), undisturbed(QUICK));

    let mut events = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    assert!(
        events.any(|at| at["sweep"] == "bay" && at["fleet"] == "1,0,2" && at["worker"] == "hand")
    );
}

#[test]
fn metrics_show_the_queue_until_a_worker_joins() {
    let sandbox = Sandbox::new();
    let (coordinator, url) = sandbox.coordinator("--metrics 127.0.0.1:0");
    let address = coordinator.logs("metrics at http://").replace("/metrics", "");
    let get = |path: &str| {
        let (mut stream, mut reply) = (TcpStream::connect(&address).unwrap(), String::new());
        stream.write_all(format!("GET {path} HTTP/1.0\r\n\r\n").as_bytes()).unwrap();
        stream.read_to_string(&mut reply).unwrap();
        reply
    };
    let sweep = sandbox.spawn(&format!("{QUICK} --connect {url}"));
    sandbox.status_when("the sweep", |status| status["sweeps"][0]["state"] == "running");
    assert!(get("/metrics").contains(&format!("\nfleetsweep_queue_depth {QUICK_FLEETS}\n")));
    assert!(get("/healthz").contains("200 OK"));
    let _worker = sandbox.spawn(&format!("worker --connect {url}"));
    sweep.finish().exits(0);
    let metrics = get("/metrics");
    for line in ["queue_depth 0", "workers 1", &format!("results_total {QUICK_FLEETS}")] {
        assert!(metrics.contains(&format!("\nfleetsweep_{line}\n")), "{metrics}");
    }
}

#[test]
fn an_export_moves_a_sweep_between_stores_and_coordinators() {
    let sandbox = Sandbox::new();
    let frontier = sandbox.json(&format!("{QUICK} --store first"));
    sandbox.run("export --store first -o first.export").exits(0);
    let (_coordinator, url) = sandbox.coordinator("");
    sandbox.run(&format!("import first.export --connect {url} --name moved")).exits(0);
    sandbox.run("import first.export --name moved").exits(2).says("already");
    sandbox.run(&format!("export moved --connect {url} -o second.export")).exits(0);
    sandbox.run("import second.export --store third").exits(0);
    assert_eq!(sandbox.results("moved --store third"), sandbox.results("--store first"));
    assert_eq!(sandbox.json("frontier --store third")["points"], frontier["points"]);
    sandbox.run(&format!("{QUICK} --store third")).exits(0).says("Resuming the sweep moved");

    let whole = std::fs::read(sandbox.path("first.export")).unwrap();
    let mut flipped = whole.clone();
    flipped[whole.len() - 40] ^= 1;
    for damaged in [&flipped, &whole[..whole.len() - 50]] {
        std::fs::write(sandbox.path("damaged.export"), damaged).unwrap();
        sandbox.run("import damaged.export").exits(2).says("damaged");
    }
    assert_eq!(sandbox.json("status")["sweeps"].as_array().unwrap().len(), 1);
}
