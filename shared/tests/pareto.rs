//! The Pareto set matches a quadratic filter, whatever the order of arrival.

use fleetsweep_shared::{Cost, Fleet, ParetoAxis, ParetoPoint, ParetoSet, Sense};
use fleetsweep_testkit::rng;
use rand::Rng;

#[test]
fn matches_a_quadratic_filter() {
    let prices = [0.1, 0.2, 0.3, 0.0].map(|price| Cost::from_f64(price).unwrap());
    for (seed, axis) in (0..600).zip([ParetoAxis::Cost, ParetoAxis::Vessels].into_iter().cycle()) {
        let rng = &mut rng(seed);
        let (sense, sign) =
            [(Sense::Maximise, 1.0), (Sense::Minimise, -1.0)][seed as usize / 2 % 2];
        let mut points: Vec<ParetoPoint> = Vec::new();
        for _ in 0..rng.random_range(0..40) {
            let counts = prices.map(|_| rng.random_range(0..3));
            let cost = prices.iter().zip(counts).map(|(&price, count)| price * count).sum();
            let point = ParetoPoint {
                fleet: Fleet::new(counts),
                cost,
                objective: f64::from(rng.random_range(0..6)),
            };
            if points.iter().all(|other| other.fleet != point.fleet) {
                points.push(point);
            }
        }
        let spent = |point: &ParetoPoint| match axis {
            ParetoAxis::Cost => point.cost.billionths(),
            ParetoAxis::Vessels => point.fleet.vessels().into(),
        };
        let tie_break =
            |point: &ParetoPoint| (point.fleet.vessels(), point.cost, point.fleet.clone());
        let ousts = |a: &ParetoPoint, b: &ParetoPoint| {
            spent(a) <= spent(b)
                && sign * a.objective >= sign * b.objective
                && (spent(a) < spent(b)
                    || a.objective != b.objective
                    || tie_break(a) < tie_break(b))
        };
        let mut expected: Vec<_> =
            points.iter().filter(|b| !points.iter().any(|a| ousts(a, b))).collect();
        expected.sort_by_key(|point| spent(point));

        let mut set = ParetoSet::new(axis, sense);
        for point in &points {
            set.insert(point.clone());
        }
        assert_eq!(set.points().collect::<Vec<_>>(), expected, "seed {seed}");
    }
}
