//! Traits, what nodes and sites need, and zones.

use fleetsweep_shared::{Scenario, Traits};

use crate::{inspect, load, missed, polygon, refused, warned};

const NODES: &str = "[demand]\nfile = 'n.csv'\n";
const BREAKER: &str = "[[vessel]]\nname = 'breaker'\nrange = 10\ntraits = ['ice', 'keel']\n";
const LINE: (&str, &str) = ("n.csv", "id,lat,lon\na,70,5\nb,71,5\nc,72,5\nd,72,355\n");

/// What each node needs, and what each site does.
fn needs(scenario: &Scenario) -> [Vec<String>; 2] {
    let names = |needs: Traits| needs.names(&scenario.traits).collect::<Vec<_>>().join("+");
    [
        scenario.nodes.iter().map(|node| names(node.needs)).collect(),
        scenario.sites.iter().map(|site| names(site.needs)).collect(),
    ]
}

#[test]
fn columns_give_needs_and_traits() {
    let nodes = ("n.csv", "lat,lon,Needs\n70,5,\n71,5, ice \n");
    assert_eq!(needs(&load(&format!("{NODES}{BREAKER}"), &[nodes])), [["", "ice"]; 2]);

    let toml = format!(
        "{NODES}[sites]\nfile = 's.csv'\ncolumns.needs = 'Krav'\n[vessels]\nfile = 'v.csv'"
    );
    let sites = ("s.csv", "lat,lon,Krav\n70,5,keel\n71,5,\n");
    let vessels = ("v.csv", "name,range,cost,traits\nx,1,1,keel; ice\ny,1,1,\nz,1,1,ice");
    let found = inspect(&toml, &[nodes, sites, vessels]);
    assert_eq!(needs(&found.scenario), [["", "ice"], ["keel", ""]]);
    let traits: Vec<_> = found.scenario.types.iter().map(|vessel| vessel.traits.0).collect();
    assert_eq!(traits, [3, 0, 2, 0]);
    warned(&found, &[]);
}

#[test]
fn zones_hold_their_edges_and_add_up() {
    let zones = "[[zone]]\nneeds = 'ice'\nlat = [71, 72]\nlon = [5, 6]\n[[zone]]\nneeds = ['keel']\nfile = 'z'\n";
    let area = polygon(&[&[[-6.0, 72.0], [5.0, 72.0], [5.0, 73.0], [-6.0, 73.0]]]);
    let scenario = load(&format!("{NODES}{zones}{BREAKER}"), &[LINE, ("z", &area)]);
    assert_eq!(needs(&scenario), [["", "ice", "ice+keel", "keel"]; 2]);
}

#[test]
fn zones_apply_to_grids_on_a_plane() {
    let toml = "distance.metric = 'euclidean'\ndemand.grid = { x = [0, 2], y = [0, 0], spacing = 1 }\n\
                demand.records.file = 'r'\nzone = { needs = 'ice', x = [1, 5] }\n";
    let scenario = load(&format!("{toml}{BREAKER}"), &[("r", "x,y\n2,0")]);
    assert_eq!(needs(&scenario), [["", "ice", "ice"]; 2]);
}

#[test]
fn a_letter_is_the_same_whether_composed_or_not() {
    let nodes = ("n.csv", "lat,lon,needs\n70,5,isga\u{30a}ende");
    let scenario = load(&format!("{NODES}{}", BREAKER.replace("ice", "isgående")), &[nodes]);
    assert!(scenario.types[0].traits.meet(scenario.nodes[0].needs));
    assert_eq!(needs(&scenario)[0], ["isgående"]);
}

#[test]
fn likely_slips_get_warnings() {
    let nodes =
        ("n.csv", "id,lat,lon,needs,required\na,70,5,Ice,1\nb,71,5,ice;keel,0\nc,72,5,oars,0");
    let toml = format!("{NODES}[[zone]]\nneeds = 'ice'\nlat = [5, 6]\n{BREAKER}");
    warned(
        &inspect(&toml, &[nodes]),
        &[
            "holds no node and no site",
            "n.csv:2:4: no vessel type has the trait \"Ice\", so none serves or stands where it is needed; did you mean \"ice\"?",
            "read as one name",
            "the types have \"ice\", \"keel\"",
            "what the station \"a\" needs",
        ],
    );
    let misnamed = ("n.csv", "lat,lon,need\n70,5,ice");
    warned(&inspect(&format!("{NODES}{BREAKER}"), &[misnamed]), &["if \"need\" is meant"]);
    let vessels = ("v.csv", "name,range,cost,Trait\nx,1,1,ice");
    let found = inspect(&format!("{NODES}[vessels]\nfile = 'v.csv'"), &[LINE, vessels]);
    warned(&found, &["if \"Trait\" is meant"]);
}

#[test]
fn bad_zones_and_traits_are_refused() {
    for (text, place, words) in [
        ("[[zone]]\nlat = [1, 2]", "s.toml:3:1", "needs the key \"needs\""),
        ("[[zone]]\nneeds = 'ice'", "s.toml:3:1", "either a box"),
        ("[[zone]]\nneeds = 'ice'\nlat = [1, 2]\nfile = 'z'", "s.toml:3:1", "either a box"),
        ("[[zone]]\nneeds = []\nlat = [1, 2]", "s.toml:4:9", "must be a trait"),
        ("[[zone]]\nneeds = 'ice'\nlat = [2, 1]", "s.toml:5:7", "runs backwards"),
        ("[[zone]]\nneeds = 'ice'\nx = [1, 2]", "s.toml:3:1", "lat and lon, as the nodes have"),
        ("[[zone]]\nneeds = 'ice'\nfile = 'z'", "s.toml:5:8", "cannot read"),
        ("[[vessel]]\nname = 'a'\nrange = 1\ntraits = 'ice'", "s.toml:6:10", "must be a list"),
    ] {
        refused(&format!("{NODES}{text}"), &[LINE], &[(place, words)]);
    }
    let roads =
        "distance = { metric = 'network', file = 'e' }\n[[zone]]\nneeds = 'ice'\nlat = [1, 2]";
    refused(roads, &[("e", "from,to,distance\na,b,1")], &[("s.toml:2:1", "the nodes have none")]);
    let rows: String = (0..65).map(|row| format!("1,1,t{row}\n")).collect();
    let table = format!("lat,lon,needs\n{rows}");
    refused(NODES, &[("n.csv", &table)], &[("n.csv:66:3", "the limit is 64")]);
}

#[test]
fn what_is_out_of_reach_depends_on_traits() {
    // The boat reaches 100 nm, but may not stand on the only site near c, nor serve b.
    let nodes =
        ("n.csv", "id,lat,lon,needs\na,70,5,\nb,70.5,5,ice\nc,75,5,\nd,75.5,5,ice\ne,75.4,5,");
    let sites = ("s.csv", "lat,lon,needs\n70,5,\n75.5,5,ice");
    let found = inspect(&format!("{NODES}[sites]\nfile = 's.csv'\n{BREAKER}"), &[nodes, sites]);
    assert_eq!(missed(&found), ["bc"]);
}
