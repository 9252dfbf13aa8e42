//! The index and the scorer agree with the model's definition.

use std::sync::Arc;

use fleetsweep_shared::{
    Deployment, Metric, Placement, Position, Scenario, Scorer, SiteId, TypeId,
};
use fleetsweep_testkit::{rng, scattered_parts, score_by_definition, small_scenario};
use rand::Rng;

fn assert_scores_by_definition(scenario: Scenario, seed: u64) {
    let rng = &mut rng(seed);
    let scorer = Scorer::new(Arc::new(scenario));
    let scenario = scorer.scenario();
    for vessels in 0..8 {
        let deployment: Deployment = (0..vessels)
            .map(|_| Placement {
                vessel: TypeId::new(rng.random_range(0..scenario.types.len())),
                site: SiteId::new(rng.random_range(0..scenario.sites.len())),
            })
            .collect();
        let (score, expected) =
            (scorer.score(&deployment), score_by_definition(scenario, deployment.placements()));
        assert!(
            (score - expected).abs() <= 1e-12 * expected,
            "seed {seed}: {score} is not {expected}"
        );
    }
}

#[test]
fn small_scenarios_score_by_definition() {
    for seed in 0..500 {
        assert_scores_by_definition(small_scenario(seed), seed);
    }
}

#[test]
fn scattered_points_score_by_definition() {
    for seed in 0..5 {
        let parts = scattered_parts(seed, 3000, 40, &[0.0, 5.0, 30.0, 200.0]);
        assert_scores_by_definition(Scenario::new(parts).unwrap(), seed);
    }
}

#[test]
fn the_whole_globe_scores_by_definition() {
    let to_globe = |position: &mut Option<Position>| {
        let [x, y] = position.unwrap().east_north();
        *position = Some(Position::Geographic {
            lat: (y * 1.8 - 90.0).round(),
            lon: (x * 7.2 - 360.0).round(),
        });
    };
    for seed in 0..5 {
        let mut parts = scattered_parts(seed, 2000, 40, &[0.0, 600.0, 5000.0, 10_800.0, 30_000.0]);
        parts.distances.metric = Metric::GreatCircle;
        parts.nodes.iter_mut().for_each(|node| to_globe(&mut node.position));
        parts.sites.iter_mut().for_each(|site| to_globe(&mut site.position));
        assert_scores_by_definition(Scenario::new(parts).unwrap(), seed);
    }
}
