//! The designs that are fixed in advance, as lazy sequences. A sequence may repeat a fleet.
//!
//! Resuming a sweep draws its sequence again, so a sequence must never change between releases.

use std::collections::HashSet;

use fleetsweep_shared::{Cost, Design, DesignSpace, Fleet, Scenario, SweepStatus, VesselType};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

/// Where samples are few, each counts: a scale is shuffled several times, to avoid repeats.
const FEW_SAMPLES: u64 = 1000;
const SHUFFLES: usize = 8;

pub(crate) type Fleets = Box<dyn Iterator<Item = Fleet> + Send>;

/// A sweep's fleets, and at most how many they are, if that is known without drawing them.
/// `list` is what it stores for [`Design::Fleets`]. Returns `None` for a design that is not fixed.
pub(crate) fn fixed(
    scenario: &Scenario,
    sweep: &SweepStatus,
    list: Vec<u32>,
) -> Option<(Fleets, Option<u64>)> {
    let (types, limits) = (scenario.types.clone(), sweep.limits);
    let space = scenario.fleet_count().and_then(|count| u64::try_from(count).ok());
    let (fleets, most): (Fleets, _) = match sweep.design {
        Design::All => (Box::new(all(scenario, limits)), space),
        Design::Lhs { samples } => {
            let most = space.map_or(samples, |space| space.min(samples));
            (Box::new(latin_hypercube(scenario, samples, sweep.settings.seed)), Some(most))
        }
        Design::Fleets => {
            let most = (list.len() / types.len()) as u64;
            (Box::new(listed(scenario, list)), Some(most))
        }
        _ => return None,
    };
    if limits == DesignSpace::default() {
        return Some((fleets, most));
    }
    Some((Box::new(fleets.filter(move |fleet| admitted(&types, fleet.counts(), limits))), None))
}

/// Every fleet of the design space in lexicographic order, never visiting one past the limits.
pub(crate) fn all(scenario: &Scenario, limits: DesignSpace) -> impl Iterator<Item = Fleet> + use<> {
    let types = scenario.types.clone();
    let first: Vec<u32> = types.iter().map(|vessel| vessel.min).collect();
    let first = Some(first).filter(|counts| admitted(&types, counts, limits));
    let next = move |counts: &Vec<u32>| {
        let mut counts = counts.clone();
        for (at, vessel) in types.iter().enumerate().rev() {
            counts[at] += 1;
            // No cost is negative: once past a limit, so is every higher count of this type.
            if counts[at] <= vessel.max && admitted(&types, &counts, limits) {
                return Some(counts);
            }
            counts[at] = vessel.min;
        }
        None
    };
    std::iter::successors(first, next).map(Fleet::new)
}

fn admitted(types: &[VesselType], counts: &[u32], limits: DesignSpace) -> bool {
    let cost: Cost = types.iter().zip(counts).map(|(vessel, &count)| vessel.cost * count).sum();
    limits.admits(cost, counts.iter().map(|&count| u64::from(count)).sum())
}

/// Latin hypercubes at √`samples` scales, so that small fleets are drawn as well as middling ones.
///
/// At scale `s` of `S`, each type's counts are `min + round((max − min) · s/S · u)`, where the `u`
/// are the midpoints of equal strata of 0..1, shuffled. With 144 samples and counts from 0 to 12
/// this is the thesis's design.
fn latin_hypercube(
    scenario: &Scenario,
    samples: u64,
    seed: u64,
) -> impl Iterator<Item = Fleet> + use<> {
    let spans: Vec<(u32, u64)> = scenario
        .types
        .iter()
        .map(|vessel| (vessel.min, (vessel.max - vessel.min).into()))
        .collect();
    let scales = samples.saturating_sub(1).isqrt() + 1;
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let mut seen = HashSet::new();
    (1..=scales).flat_map(move |scale| {
        let strata = samples * scale / scales - samples * (scale - 1) / scales;
        let whole = scales * strata;
        let mut draw = || -> Vec<Fleet> {
            let column = |&(min, span): &(u32, u64)| {
                let count = |stratum| (span * scale * (2 * stratum + 1) + whole) / (2 * whole);
                let mut counts: Vec<u32> = (0..strata).map(|at| min + count(at) as u32).collect();
                counts.shuffle(&mut rng);
                counts
            };
            let columns: Vec<Vec<u32>> = spans.iter().map(column).collect();
            let row =
                |row| Fleet::new(columns.iter().map(|counts| counts[row]).collect::<Vec<_>>());
            (0..strata as usize).map(row).collect()
        };
        if samples > FEW_SAMPLES {
            return draw();
        }
        let repeats = |fleets: &Vec<Fleet>| {
            let new: HashSet<&Fleet> =
                fleets.iter().filter(|&fleet| !seen.contains(fleet)).collect();
            fleets.len() - new.len()
        };
        let best = (0..SHUFFLES).map(|_| draw()).min_by_key(repeats).unwrap_or_default();
        seen.extend(best.iter().cloned());
        best
    })
}

/// The fleets of a list that holds the counts of one after another.
fn listed(scenario: &Scenario, counts: Vec<u32>) -> impl Iterator<Item = Fleet> + use<> {
    let types = scenario.types.len();
    (0..counts.len() / types).map(move |at| Fleet::new(&counts[at * types..][..types]))
}

#[cfg(test)]
mod tests {
    use fleetsweep_testkit::{all_fleets, scattered_parts, small_scenario};

    use super::*;

    fn eight_types() -> Scenario {
        Scenario::new(scattered_parts(0, 1, 1, &[1.0; 8])).unwrap()
    }

    #[test]
    fn all_is_the_design_space_in_order() {
        for seed in 0..200 {
            let scenario = small_scenario(seed);
            let limits = DesignSpace {
                max_cost: Cost::from_f64(0.3 * (seed % 5) as f64).filter(|_| seed % 2 == 0),
                max_vessels: Some(seed as u32 % 4).filter(|_| seed % 3 == 0),
            };
            let mut expected: Vec<Fleet> = all_fleets(&scenario).into_iter().collect();
            expected.retain(|fleet| limits.contains(&scenario, fleet));
            expected.sort();
            assert_eq!(all(&scenario, limits).collect::<Vec<_>>(), expected, "seed {seed}");
        }
    }

    #[test]
    fn all_does_not_walk_past_the_limits() {
        let scenario = Scenario::new(scattered_parts(0, 1, 1, &[1.0; 30])).unwrap();
        let limits = DesignSpace { max_vessels: Some(2), ..DesignSpace::default() };
        assert_eq!(all(&scenario, limits).count(), 1 + 30 + 30 * 31 / 2);
    }

    #[test]
    fn each_scale_has_every_stratum_of_every_type_once() {
        let fleets: Vec<Fleet> = latin_hypercube(&eight_types(), 144, 7).collect();
        assert_eq!(fleets.iter().collect::<HashSet<_>>().len(), 144);
        for (scale, group) in (1..).zip(fleets.chunks(12)) {
            let expected: Vec<u32> = (0..12)
                .map(|stratum| (f64::from(scale * (2 * stratum + 1)) / 24.0).round() as u32)
                .collect();
            for vessel in 0..8 {
                let mut counts: Vec<u32> = group.iter().map(|f| f.counts()[vessel]).collect();
                counts.sort_unstable();
                assert_eq!(counts, expected);
            }
        }
    }

    #[test]
    fn any_number_of_samples_stays_in_the_design_space() {
        for samples in 1..60 {
            let scenario = small_scenario(samples);
            let inside = |fleet: &Fleet| DesignSpace::default().contains(&scenario, fleet);
            assert_eq!(
                latin_hypercube(&scenario, samples, 0).filter(inside).count() as u64,
                samples
            );
        }
        assert!(latin_hypercube(&eight_types(), 1_000_000_000, 0).next().is_some());
    }

    /// Stored sweeps rely on this, should a new version of `rand` shuffle differently.
    #[test]
    fn the_draw_never_changes() {
        let last = latin_hypercube(&eight_types(), 144, 0).last().unwrap();
        assert_eq!(last.to_string(), "8,3,4,9,10,11,3,4");
    }
}
