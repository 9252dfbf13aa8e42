//! Damages valid files at random. Every parser must answer with a scenario or a fault, never a panic.
//!
//! `FUZZ_SECONDS=600 cargo test --workspace fuzz -- --nocapture` runs for longer, from a new seed.

use std::collections::HashSet;
use std::panic::catch_unwind;
use std::time::{Instant, SystemTime};

use fleetsweep_input::inspect_scenario_from;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::forms::files;
use crate::saving::any_form;

type Files = Vec<(&'static str, Vec<u8>)>;

const TOKENS: &[&str] = &[
    "\"", "'", ",", ";", "\t", "\r", "\n", " ", "\u{a0}", "\u{feff}", "\0", "\\", "\\u", "°", "′",
    "N", "W", "-", "−", ".", ":", "e", "１", "[", "]", "{", "}", "=", "null", "(km)", "Total",
    "id", "x", "y", "lat",
];
const NUMBERS: &[&str] = &[
    "0",
    "-0.0",
    "1",
    "2",
    "90",
    "-90",
    "180",
    "-180",
    "360",
    "-360",
    "179.99999999999997",
    "1e-320",
    "1e15",
    "1e308",
    "nan",
    "inf",
    "4294967295",
    "1.000",
    "1,000",
];

const SEA: &str = r#"
land = "l\and"
coverage = "response-time"
distance = { metric = "sea-route", detour = 1.1, overland = 30, earth_radius_km = 6371 }
mission = { name = "tow", response_hours = 9, weight = 2 }
vessel = [{ name = "a", speed = 20, cost = 1.5, min = 0, max = 2, missions = ["tow"] }]
station = [{ lat = "1°30'N", lon = 180, vessels = 1 }]
[demand]
hotspot = { lat = 1, lon = 179, rings = [[0, 1], [60, 2]] }
records = { file = "records", smoothing = 40, bad_rows = "skip", missions = { t = "tow" } }
[demand.grid]
lat = { from = 0, to = 3, points = 4 }
lon = { from = 178, to = -178, points = 5 }
keep = "sea"
area = "area"
exclude = [{ lat = [0, 1], lon = [178, 179] }]"#;
const LAND: &str = r#"{"type":"MultiPolygon","coordinates":[[[[179.5,0.5],[-179.5,0.5],[180,2.5]],[[179.9,1],[180,1.2],[180.1,1]]]]}"#;
const AREA: &str = r#"{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[177,-1],[183,-1],[183,4],[177,4]]]}}"#;
const ROADS: &str = "distance = { metric = 'network', file = 'edges', unit = 'km' }\nreward.decay = 0.5\n\
                     station.site = 1\nvessel = { name = 'a', range = 5 }";

const ICE: &str = r#"
objective = "median"
reward.fade = 1.5
distance.metric = "sea-route"
land = "land"
demand.file = "nodes"
vessels.file = "vessels"
vessel = { name = "a", speed = 20, traits = ["ice"], on.any = { speed = 90, range = 2 } }
zone = [{ needs = "ice", lat = [1, 2], lon = [179, -179] }, { needs = ["keel"], file = "area" }]"#;

fn seeds(random: &mut Pcg64) -> Vec<Files> {
    let text = |files: &[(&'static str, &str)]| {
        files.iter().map(|&(name, text)| (name, text.into())).collect()
    };
    let sea = text(&[
        ("s", SEA),
        ("l/and", LAND),
        ("area", AREA),
        ("records", "lat,lon,mission\n1,179,t\n2,-179,tow"),
    ]);
    let roads = text(&[("s", ROADS), ("edges", "from,to,distance\n1,2,3\n2,3,1.5\n")]);
    let ice = text(&[
        ("s", ICE),
        ("land", LAND),
        ("area", AREA),
        ("nodes", "lat,lon,needs,required\n1,179,ice,1\n2,-179,,0"),
        ("vessels", "name,speed,traits\nb,9,ice;keel"),
    ]);
    let mut seeds: Vec<Files> =
        (0..20).map(|seed| files(seed, |rows| any_form(rows, random))).collect();
    seeds.extend([sea, roads, ice].iter().cycle().take(15).cloned());
    seeds
}

fn damage(bytes: &mut Vec<u8>, random: &mut Pcg64) {
    let at = random.random_range(0..=bytes.len());
    let end = (at + random.random_range(0..12)).min(bytes.len());
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    let (span, new): (_, Vec<u8>) = match random.random_range(0..8) {
        0 => (at..end, Vec::new()),
        1 => (at..bytes.len(), Vec::new()),
        2 => (at..(at + 1).min(bytes.len()), vec![random.random()]),
        3 => (at..at, bytes[random.random_range(0..=at)..end].to_vec()),
        4 | 5 => (at..at, TOKENS.choose(random).unwrap().bytes().collect()),
        _ => {
            let start = at + bytes[at..].iter().take_while(|byte| !is_numeric(byte)).count();
            let length = bytes[start..].iter().take_while(|byte| is_numeric(byte)).count();
            (start..start + length, NUMBERS.choose(random).unwrap().bytes().collect())
        }
    };
    bytes.splice(span, new);
}

/// The gist of the answer, without the words that it quotes. A new gist is new ground to search from.
fn outcome(files: &Files) -> String {
    let files: Vec<_> = files.iter().map(|(name, bytes)| (*name, &bytes[..])).collect();
    let Err(error) = inspect_scenario_from("s", &files) else { return String::new() };
    let fault = error.faults().first().expect("a refusal has a reason");
    assert!(!fault.message().contains(char::is_control));
    let unquoted = fault.message().split('"').step_by(2).flat_map(str::chars);
    unquoted.filter(char::is_ascii_lowercase).take(40).collect()
}

#[test]
fn damaged_files_never_panic() {
    let seconds = std::env::var("FUZZ_SECONDS").ok().map(|it| it.parse::<u64>().unwrap());
    let seed = seconds.map_or(0, |_| SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs());
    let mut random = Pcg64::seed_from_u64(seed);
    let seeds = seeds(&mut random);
    assert!(seeds.iter().all(|files| outcome(files).is_empty()), "the seeds are valid");
    let (mut found, mut gists, started) = (Vec::new(), HashSet::new(), Instant::now());
    let mut rounds = 0;
    while seconds.map_or(rounds < 3000, |seconds| started.elapsed().as_secs() < seconds) {
        let pool = if found.is_empty() || random.random() { &seeds } else { &found };
        let mut files = pool.choose(&mut random).unwrap().clone();
        let file = random.random_range(0..files.len());
        (0..random.random_range(1..4)).for_each(|_| damage(&mut files[file].1, &mut random));
        let Ok(gist) = catch_unwind(|| outcome(&files)) else {
            let shown: Vec<_> =
                files.iter().map(|(name, bytes)| (name, String::from_utf8_lossy(bytes))).collect();
            panic!("seed {seed}, round {rounds}: {shown:#?}");
        };
        if gists.insert(gist) {
            found.push(files);
        }
        rounds += 1;
    }
    println!("seed {seed}: {rounds} rounds, {} kinds of answer", gists.len());
    assert!(gists.len() > 50, "the damage reaches too few checks");
}
