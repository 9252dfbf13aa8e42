//! Branching loses no deployment. The search would find the optimum anyway and so hide such a
//! loss, so these tests walk the tree with no incumbent, and a target just below the optimum.

use std::sync::Arc;

use fleetsweep_shared::{Fleet, Scenario, Scorer};
use fleetsweep_testkit::{all_fleets, optimum, scattered_parts, small_scenario};

use super::Prover;
use super::node::Node;
use crate::cover::Layout;
use crate::goal::Brake;
use crate::greedy;
use crate::relax::{Pace, Point, Problem, Relaxation};

/// Returns how many nodes it took to come upon the optimum.
fn assert_reaches_the_optimum(scorer: &Scorer, layout: &Layout, fleet: &Fleet) -> usize {
    let scenario = scorer.scenario();
    let Some(best) = optimum(scenario, fleet).filter(|&best| best > 0.0) else { return 0 };
    let target = best * layout.scale * (1.0 - 1e-7);
    let groups = layout.groups(fleet);
    let problem = Problem::new(layout, layout, &groups, 1);
    let (columns, counts) = greedy::deploy(layout, fleet, None);
    let relaxation =
        Relaxation::new(&problem, Point::at(layout, &columns, &counts), Pace::default());
    let root = problem.core(|_, _| true);
    let prover =
        Prover { layout, brake: Brake { deadline: None, stop: None }, threads: 1, seed: 0 };
    let mut open = vec![Node::first(&problem, &relaxation, &root)];
    for visited in 1.. {
        let node = open
            .pop()
            .unwrap_or_else(|| panic!("{}, {fleet}: the optimum was lost", scenario.name));
        let visit = node.visit(&prover, &root, f64::INFINITY, target);
        assert!(visit.closed_bound <= target);
        let is_leaf = visit.children.iter().all(|child| child.depth == node.depth);
        if is_leaf
            && visit.deployment.is_some_and(|found| {
                found.check(scenario, fleet).is_ok() && scorer.score(&found) * layout.scale > target
            })
        {
            return visited;
        }
        open.extend(visit.children.into_iter().filter(|child| child.bound > target));
    }
    unreachable!()
}

fn prepare(scenario: Scenario) -> (Scorer, Layout) {
    let scorer = Scorer::new(Arc::new(scenario));
    let layout = Layout::new(scorer.index(), 1).unwrap();
    (scorer, layout)
}

#[test]
fn small_trees_reach_the_optimum() {
    let mut visited = 0;
    for seed in 0..300 {
        let (scorer, layout) = prepare(small_scenario(seed));
        for fleet in all_fleets(scorer.scenario()) {
            visited += assert_reaches_the_optimum(&scorer, &layout, &fleet);
        }
    }
    assert!(visited > 2000, "{visited}");
}

#[test]
fn deeper_trees_reach_the_optimum() {
    let mut visited = 0;
    for seed in 0..24 {
        let mut parts = scattered_parts(seed, 60, 9, &[38.0, 30.0]);
        parts.reward.decay = [0.0, 0.4][seed as usize % 2];
        parts.sites[0].required = seed as u32 % 3;
        parts.sites.iter_mut().skip(1).for_each(|site| site.capacity = Some(1 + seed as u32 % 2));
        let (scorer, layout) = prepare(Scenario::new(parts).unwrap());
        visited += assert_reaches_the_optimum(&scorer, &layout, &Fleet::new([3, 2]));
    }
    assert!(visited > 48, "{visited}");
}
