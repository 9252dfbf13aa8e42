//! Tests that need a release build:
//! `FLEETSWEEP_E2E_BINARY=target/release/fleetsweep cargo test --test e2e -- --ignored NAME`.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::process::Stdio;
use std::time::Duration;

use rand::{Rng, SeedableRng};

use crate::support::{Sandbox, timeless};

#[test]
#[ignore = "needs a release build"]
fn large_a_scenario_of_100_mb_passes_through_grpc() {
    let sandbox = Sandbox::new();
    let (sites, nodes) = (1000, 10_400);
    let ids = |count: u32| (0..count).map(|id| format!("{id}\n")).collect::<String>();
    sandbox.write("sites.csv", &format!("id\n{}", ids(sites)));
    sandbox.write("nodes.csv", &format!("id\n{}", ids(nodes)));
    let mut matrix = BufWriter::new(File::create(sandbox.path("matrix.csv")).unwrap());
    writeln!(matrix, "from,to,distance").unwrap();
    for (site, node) in (0..sites).flat_map(|site| (0..nodes).map(move |node| (site, node))) {
        writeln!(matrix, "{site},{node},{}", node.abs_diff(site * 10)).unwrap();
    }
    drop(matrix);
    let scenario = r#"
        vessel = [{ name = "near", range = 50, max = 1 }, { name = "far", range = 20000, max = 1 }]
        distance = { metric = "matrix", file = "matrix.csv" }
        demand = { file = "nodes.csv" }
        sites = { file = "sites.csv" }"#;
    sandbox.write("large.toml", scenario);
    let (_coordinator, url) = sandbox.coordinator("");
    let _worker = sandbox.spawn(&format!("worker --connect {url}"));
    sandbox.run(&format!("sweep large.toml --design all --connect {url}")).exits(0);
    let results = sandbox.results(&format!("--connect {url}"));
    let objectives: Vec<_> = results.iter().map(|result| result["objective"].as_f64()).collect();
    assert_eq!(objectives, [0.0, 10_400.0, 101.0, 10_400.0].map(Some));
    sandbox.run(&format!("export --connect {url} -o large.export")).exits(0);
    assert!(sandbox.path("large.export").metadata().unwrap().len() > 100_000_000);
}

#[test]
#[ignore = "needs a release build"]
fn large_a_million_results_pass_through_grpc() {
    let sandbox = Sandbox::new();
    sandbox.write("pond.csv", "x,y\n0,0\n");
    let types: String =
        (1..=6).map(|at| format!("[[vessel]]\nname = \"t{at}\"\nrange = 1\nmax = 9\n")).collect();
    let pond = "distance = { metric = \"euclidean\" }\ndemand = { file = \"pond.csv\" }";
    sandbox.write("pond.toml", &format!("{pond}\n{types}"));
    let (_coordinator, url) = sandbox.coordinator("");
    sandbox.run(&format!("sweep pond.toml --design all --connect {url} --workers 2")).exits(0);
    let mut query = sandbox.command(&format!("results --format csv --connect {url}"));
    let mut query = query.stdout(Stdio::piped()).spawn().unwrap();
    let rows = BufReader::new(query.stdout.take().unwrap()).lines().skip(1);
    let numbers = rows.map(|row| row.unwrap()[..11].replace(',', "").parse::<u32>().unwrap());
    assert!(numbers.eq(0..1_000_000), "every fleet, once, in order");
    assert!(query.wait().unwrap().success());
}

#[test]
#[ignore = "takes minutes"]
fn two_hundred_random_kills_change_no_result() {
    let (sandbox, sweep) = (Sandbox::new(), "sweep norway-range --design lhs --samples 2500");
    let rng = &mut rand_pcg::Pcg64Mcg::seed_from_u64(200);
    let (mut coordinator, url) = sandbox.coordinator("");
    let again = format!("coordinator --listen {}", url.trim_start_matches("http://"));
    let work = format!("worker --connect {url} --slots 1");
    let mut workers = [sandbox.spawn(&work), sandbox.spawn(&work)];
    let planner = sandbox.spawn(&format!("{sweep} --connect {url}"));
    let mut reported = sandbox.done_above(0);
    for _ in 0..200 {
        // Most kills find the sweep at work, and the others find it starting.
        if rng.random_bool(0.6) {
            sandbox.done_above(reported);
        }
        std::thread::sleep(Duration::from_millis(rng.random_range(0..60)));
        let status = sandbox.json("status");
        let done = status["sweeps"][0]["done"].as_u64().unwrap();
        assert!(done >= reported, "{reported} were reported done, and now only {done}");
        assert_ne!(status["sweeps"][0]["state"], "finished", "the sweep is too short to test");
        reported = done;
        let victims = rng.random_range(1..8);
        if victims & 4 != 0 {
            assert_eq!(coordinator.finish_by(libc::SIGKILL).code, None, "it had died by itself");
            coordinator = sandbox.spawn(&again);
        }
        for (at, worker) in workers.iter_mut().enumerate() {
            if victims >> at & 1 != 0 {
                *worker = sandbox.spawn(&work);
            }
        }
    }
    planner.finish().exits(0);
    let results = sandbox.results("");
    assert_eq!(sandbox.json("status")["sweeps"][0]["revision"], results.len(), "each stored once");
    sandbox.run(&format!("{sweep} --store calm")).exits(0);
    assert!(timeless(results) == timeless(sandbox.results("--store calm")));
}
