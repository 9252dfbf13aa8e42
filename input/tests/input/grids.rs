//! Grids, areas and hotspots, anywhere on the globe.

use fleetsweep_shared::central_angle;

use crate::{load, polygon, positions, refused, weights};

#[test]
fn steps_boxes_and_ids() {
    let grid = "[demand.grid]\nlat = { from = 0, to = 0.35, step = 0.1 }\nlon = { from = 5, to = 6, points = 2 }\n\
                exclude = [{ lat = [0.1, 0.3], lon = [4, 5] }, { lat = [0, 0] }]";
    let scenario = load(grid, &[]);
    assert_eq!(positions(&scenario), [[6.0, 0.1], [6.0, 0.2], [6.0, 0.3]]);
    assert_eq!(scenario.nodes[0].id, "n6");
}

#[test]
fn a_spacing_holds_at_every_latitude() {
    let points =
        positions(&load("[demand.grid]\nlat = [50, 90]\nlon = [0, 360]\nspacing = 200", &[]));
    for &point in &points {
        let others = points.iter().filter(|&&other| other != point);
        let nearest = others
            .map(|&other| central_angle(point, other) * 6371.0 / 1.852)
            .fold(f64::MAX, f64::min);
        assert!((180.0..260.0).contains(&nearest), "{point:?}: {nearest}");
    }
}

#[test]
fn the_pole_and_the_seam_count_once() {
    let grid = "[demand.grid]\nlat = { from = 86, to = 90, points = 3 }\nlon = { from = 0, to = 360, step = 90 }\nkeep = 'sea'";
    assert_eq!(load(grid, &[]).nodes.len(), 2 * 4 + 1);
}

#[test]
fn longitudes_may_be_written_either_way() {
    let fiji = |from: i32, to: i32| {
        load(
            &format!(
                "[demand.grid]\nlat = [-19, -15]\nlon = [{from}, {to}]\nspacing = 10\nkeep = 'sea'"
            ),
            &[],
        )
    };
    let scenario = fiji(176, -177);
    assert_eq!(scenario, fiji(176, 183));
    assert_eq!(scenario, fiji(-184, -177));
    assert!((850..1000).contains(&scenario.nodes.len()), "{}", scenario.nodes.len());
}

/// The hotspot, the station and the records all lie midway between nodes, where rounding could tell.
#[test]
fn nothing_depends_on_crossing_the_180th_meridian() {
    let around = |middle: f64, wraps: bool| {
        let lon = |east: f64| {
            if wraps && middle + east > 180.0 { middle + east - 360.0 } else { middle + east }
        };
        let toml = format!(
            "land = 'land'\ndistance.metric = 'sea-route'\nstation = {{ lat = 60, lon = {1} }}\n[demand]\n\
             records.file = 'log'\nhotspot = {{ lat = 61.25, lon = {1}, rings = [[0, 9], [40, 2]] }}\n\
             grid = {{ lat = {{ from = 60, to = 62, points = 5 }}, lon = {{ from = {0}, to = {2}, points = 9 }}, keep = 'sea' }}",
            lon(-2.0),
            lon(1.25),
            lon(2.0)
        );
        let island = polygon(&[&[[lon(-0.7), 60.3], [lon(0.7), 60.3], [lon(0.1), 61.7]]]);
        let log: String =
            (-4..4).map(|at| format!("\n62,{}", lon(f64::from(at) / 2.0 + 0.25))).collect();
        load(&toml, &[("land", &island), ("log", &format!("lat,lon{log}"))])
    };
    let home = around(10.0, false);
    for away in
        [around(180.0, true), around(180.0, false), around(179.3, true), around(300.0, false)]
    {
        assert_eq!(weights(&away), weights(&home));
        assert_eq!(away.stations(), home.stations());
        for (site, node) in
            home.site_ids().flat_map(|site| home.node_ids().map(move |node| (site, node)))
        {
            let (here, there) = (home.distance(site, node), away.distance(site, node));
            assert!(here == there || (here - there).abs() < 1e-3, "{here} {there}");
        }
    }
}

#[test]
fn an_area_gives_the_grid_its_shape() {
    let count = |area: &str| {
        load("[demand.grid]\narea = 'zone'\nspacing = 30", &[("zone", area)]).nodes.len()
    };
    let square = |west: f64, east: f64| [[west, -2.1], [east, -2.1], [east, 2.1], [west, 2.1]];
    assert_eq!(count(&polygon(&[&square(7.9, 12.1)])), 81);
    assert_eq!(count(&polygon(&[&square(177.9, -177.9)])), 81);
    let halves = [square(177.9, 180.0), square(-180.0, -177.9)].map(|half| polygon(&[&half]));
    assert_eq!(count(&halves.join("\n")), 81);
    let hole = [[9.3, -0.7], [10.7, -0.7], [10.7, 0.7], [9.3, 0.7]];
    assert_eq!(count(&polygon(&[&square(7.9, 12.1), &hole])), 72);

    let cap = count(&polygon(&[&[[-180.0, 87.0], [180.0, 87.0], [180.0, 90.0], [-180.0, 90.0]]]));
    assert!((100..140).contains(&cap), "{cap}");
    let circle = polygon(&[&[[0.0, 87.0], [90.0, 87.0], [180.0, 87.0], [-90.0, 87.0]]]);
    assert_eq!(count(&circle), cap);
}

#[test]
fn areas_in_other_coordinates_are_refused() {
    let utm = polygon(&[&[[5e5, 6e6], [6e5, 6e6], [6e5, 7e6]]]);
    refused(
        "[demand.grid]\narea = 'zone'\nspacing = 30",
        &[("zone", &utm)],
        &[("zone:1", "WGS 84")],
    );
}

#[test]
fn hotspots_add_their_smallest_ring() {
    let toml = "distance = { metric = 'euclidean', detour = 2 }\n[demand]\n\
                grid = { x = { from = 0, to = 4, step = 1 }, y = { from = 0, to = 0, points = 1 } }\n\
                hotspot = [{ x = 0, y = 0, rings = [[6, 10], [2, 20]] }, { x = 3.3, y = 0, rings = [[0, 100]] }]";
    assert_eq!(weights(&load(toml, &[])), [21.0, 21.0, 11.0, 111.0, 1.0]);
}
