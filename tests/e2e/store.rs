//! A store that is full, damaged, locked, or from another release.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;

use crate::support::{Process, QUICK, QUICK_FLEETS, Sandbox, timeless, undisturbed};

#[test]
fn a_full_disk_is_named_and_the_sweep_resumes_whole() {
    let sandbox = Sandbox::new();
    let wide =
        sandbox.read("bay.toml").replace("max = 2", "max = 11").replace("range = ", "range = 9");
    sandbox.write("bay.toml", &wide);
    let mut limited = sandbox.command(QUICK);
    // The limit on a file's size is the full disk that needs no privilege.
    let limit = libc::rlimit { rlim_cur: 100_000, rlim_max: 100_000 };
    // SAFETY: setrlimit is safe to call between fork and exec.
    unsafe {
        limited.pre_exec(move || match libc::setrlimit(libc::RLIMIT_FSIZE, &raw const limit) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        })
    };
    Process::spawn(limited).finish().exits(1).says("is full").says("free some space");
    sandbox.run(QUICK).exits(0).says("Resuming");
    sandbox.run(&format!("{QUICK} --store roomy")).exits(0);
    assert!(timeless(sandbox.results("")) == timeless(sandbox.results("--store roomy")));
}

#[test]
fn a_damaged_record_costs_its_own_fleet_alone() {
    let sandbox = Sandbox::new();
    sandbox.run(QUICK).exits(0);
    let before = sandbox.results("");
    // A record has its fleet as a key of three bytes, and then again in the result.
    let (path, record) =
        (sandbox.path("fleetsweep-data/sled/db"), [3, 0, 1, 1, 1, 0x0A, 3, 1, 1, 1]);
    let mut bytes = fs::read(&path).unwrap();
    for at in 0..bytes.len() - 20 {
        if bytes[at..].starts_with(&record) {
            bytes[at + 15] ^= 0xFF;
        }
    }
    fs::write(&path, bytes).unwrap();

    let query = sandbox.run("results --format csv").exits(0).says("damaged");
    assert_eq!(query.stdout.lines().skip(1).count() as u64, QUICK_FLEETS - 1);
    assert!(sandbox.json("frontier")["certified_gap"].is_null());
    sandbox.run(QUICK).exits(0);
    let after = sandbox.results("");
    assert_eq!(after.iter().filter(|result| !before.contains(result)).count(), 1);
    assert_eq!(timeless(after), undisturbed(QUICK));
}

#[test]
fn a_damaged_scenario_is_named_and_restored_by_its_sweep() {
    let sandbox = Sandbox::new();
    sandbox.run(QUICK).exits(0);
    let folder = fs::read_dir(sandbox.path("fleetsweep-data/sweeps")).unwrap().next().unwrap();
    fs::write(folder.unwrap().path().join("scenario"), "scribbles").unwrap();
    sandbox.run("frontier").exits(1).says("scenario: it is damaged");
    sandbox.run(QUICK).exits(0).says("Resuming");
    assert_eq!(timeless(sandbox.results("")), undisturbed(QUICK));
}

#[test]
fn a_store_from_a_newer_release_is_left_alone() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("newer")).unwrap();
    sandbox.write("newer/FORMAT", "fleetsweep store 99\n");
    for command in [QUICK, "status", "coordinator --listen 127.0.0.1:0"] {
        sandbox.run(&format!("{command} --store newer")).exits(1).says("format 99, from a newer");
    }
    assert_eq!(fs::read_dir(sandbox.path("newer")).unwrap().count(), 1);
}

#[test]
fn a_store_that_another_program_has_locked_is_named() {
    let sandbox = Sandbox::new();
    sandbox.run(QUICK).exits(0);
    let database = File::open(sandbox.path("fleetsweep-data/sled/db")).unwrap();
    database.lock().unwrap();
    sandbox.run("status").exits(1).says("is locked by another program");
    database.unlock().unwrap();
    sandbox.run("status").exits(0);
}

#[test]
fn a_query_that_has_the_store_gives_it_up_to_a_sweep() {
    let sandbox = Sandbox::new();
    sandbox.run(QUICK).exits(0);
    let client = fleetsweep_coordinator::Client::store(sandbox.path("fleetsweep-data"));
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let latest = || runtime.block_on(client.sweep(None)).unwrap();
    assert_eq!(latest().name, "bay");
    let sweep = sandbox.spawn(&format!("{QUICK} --name next"));
    crate::support::wait_for("the next sweep", || {
        Some(latest()).filter(|sweep| sweep.name == "next" && sweep.done() == QUICK_FLEETS)
    });
    sweep.finish().exits(0);
    assert_eq!(latest().state.as_str(), "finished");
}
