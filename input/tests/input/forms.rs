//! A random table reads back the same in every form that people save it in.

use fleetsweep_input::{load_scenario_from, read_fleets};
use fleetsweep_shared::Fleet;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::saving::{Cell, Rows, any_form, clean};

const SCENARIO: &str = "
    distance = { metric = 'matrix', file = 'distances' }
    demand = { file = 'nodes', records = { file = 'records', within = 20000 } }
    sites.file = 'sites'
    vessels.file = 'vessels'
    mission = [{ name = 'tow' }, { name = 'rescue' }]";

/// A table whose columns are filled by their headings.
fn table(headings: &str, length: usize, random: &mut Pcg64) -> Rows {
    let names = ["Tromsø", "a, b", "c;d", "say \"hi\"", "007", "1.500", "two\nlines", "€"];
    let mut rows = vec![headings.split(',').map(|it| Cell::Text(it.into())).collect()];
    for (row, name) in names.into_iter().enumerate().take(length) {
        let mut cell = |heading| match heading {
            "id" | "name" | "from" | "to" => Cell::Text(name.into()),
            "mission" | "missions" => {
                Cell::Text((*["tow", "rescue"].choose(random).unwrap()).into())
            }
            "lat" => Cell::Degrees(random.random_range(-9000..=9000), ['N', 'S']),
            "lon" => Cell::Degrees(random.random_range(-18000..=18000), ['E', 'W']),
            "required" | "min" => Cell::Number(random.random_range(0..3).into()),
            "capacity" | "max" => Cell::Number(random.random_range(3..1000).into()),
            // One number with two decimals shows the decimal mark of the whole column.
            _ if row == length - 1 => Cell::Number(f64::from(random.random_range(0..9999)) + 0.25),
            _ => {
                let digits = random.random_range(1..9);
                let scale = [1.0, 10.0, 1000.0].choose(random).unwrap();
                Cell::Number(f64::from(random.random_range(0..10_i32.pow(digits))) / scale)
            }
        };
        rows.push(headings.split(',').map(&mut cell).collect());
    }
    rows
}

/// The files of a scenario, each written by `save`.
pub fn files(seed: u64, mut save: impl FnMut(&Rows) -> Vec<u8>) -> Vec<(&'static str, Vec<u8>)> {
    let mut random = Pcg64::seed_from_u64(seed);
    let length = random.random_range(1..=8);
    let tables = [
        ("nodes", "id,lat,lon,weight"),
        ("sites", "id,lat,lon,required,capacity"),
        ("vessels", "name,range,speed,cost,missions,min,max"),
        ("distances", "from,to,distance"),
        ("records", "lat,lon,weight,mission"),
    ];
    let tables = tables.map(|(name, headings)| (name, save(&table(headings, length, &mut random))));
    [("s", SCENARIO.into())].into_iter().chain(tables).collect()
}

#[test]
fn every_table_of_a_scenario() {
    for seed in 0..600 {
        let load = |files: Vec<(&str, Vec<u8>)>| {
            let files: Vec<_> = files.iter().map(|(name, bytes)| (*name, &bytes[..])).collect();
            load_scenario_from("s", &files).unwrap_or_else(|error| panic!("seed {seed}: {error}"))
        };
        let mut random = Pcg64::seed_from_u64(!seed);
        assert_eq!(
            load(files(seed, |rows| any_form(rows, &mut random))),
            load(files(seed, clean)),
            "seed {seed}"
        );
    }
}

#[test]
fn lists_of_fleets() {
    let scenario = crate::load(
        "demand.file = 'n'\n[[vessel]]\nname = 'Tug 2'\nrange = 1",
        &[("n", "lat,lon\n0,0")],
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    for seed in 0..200 {
        let mut random = Pcg64::seed_from_u64(seed);
        let fleets: Vec<Fleet> =
            (0..5).map(|_| Fleet::new([(); 2].map(|()| random.random_range(0..999)))).collect();
        let mut rows = vec![vec![Cell::Text("Tug 2".into()), Cell::Text("boat".into())]];
        rows.extend(
            fleets
                .iter()
                .map(|fleet| fleet.counts().iter().map(|&it| Cell::Number(it.into())).collect()),
        );
        std::fs::write(&file, any_form(&rows, &mut random)).unwrap();
        assert_eq!(read_fleets(file.path(), &scenario), Ok(fleets), "seed {seed}");
    }
}
