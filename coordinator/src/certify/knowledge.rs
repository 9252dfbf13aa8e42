//! What a sweep has proven so far: cuts, the bounds of solved fleets, and the best objective for each budget.

use std::collections::{BTreeMap, HashMap};

use fleetsweep_shared::{Cut, DesignSpace, Fleet, Scenario, Solution};

use super::counts::{Space, Units};

/// Cuts by type, so that all are evaluated at one fleet in a few vectorised passes.
pub(super) struct Cuts {
    pub constants: Vec<f64>,
    /// For each type, every cut's slope.
    pub slopes: Vec<Vec<f64>>,
}

impl Cuts {
    pub fn len(&self) -> usize {
        self.constants.len()
    }

    /// Every cut's value at these counts. It adds in the order of [`Cut::at`].
    pub fn evaluate(&self, counts: impl Iterator<Item = f64>, values: &mut Vec<f64>) {
        values.clone_from(&self.constants);
        for (slopes, count) in self.slopes.iter().zip(counts).filter(|&(_, count)| count != 0.0) {
            values.iter_mut().zip(slopes).for_each(|(value, slope)| *value += slope * count);
        }
    }
}

pub(super) struct Knowledge {
    pub space: Space,
    pub cuts: Cuts,
    bounds: HashMap<Fleet, f64>,
    /// The frontier: objectives rise strictly with the cost.
    steps: BTreeMap<Units, f64>,
    /// Half the smallest positive weight. A bound below it is a bound of 0.
    nothing: f64,
}

impl Knowledge {
    pub fn new(scenario: &Scenario, limits: DesignSpace) -> Self {
        let weights = scenario.mission_ids().flat_map(|mission| {
            scenario.node_ids().map(move |node| scenario.weight(node, mission))
        });
        Self {
            space: Space::new(scenario, limits),
            cuts: Cuts { constants: Vec::new(), slopes: vec![Vec::new(); scenario.types.len()] },
            bounds: HashMap::new(),
            steps: BTreeMap::new(),
            nothing: weights.filter(|&weight| weight > 0.0).reduce(f64::min).unwrap_or(1.0) / 2.0,
        }
    }

    /// Records a deployment's objective, and says whether it raised the frontier.
    pub fn add_objective(&mut self, fleet: &Fleet, solution: &Solution) -> bool {
        let cost = self.space.cost(fleet.counts());
        if !self.space.admits(fleet)
            || self.best_for(cost).is_some_and(|best| best >= solution.objective)
        {
            return false;
        }
        while let Some((&dearer, &objective)) = self.steps.range(cost..).next()
            && objective <= solution.objective
        {
            self.steps.remove(&dearer);
        }
        self.steps.insert(cost, solution.objective);
        true
    }

    pub fn add_bound(&mut self, fleet: &Fleet, bound: f64) {
        let known = self.bounds.entry(fleet.clone()).or_insert(bound);
        *known = known.min(bound);
    }

    pub fn add_cut(&mut self, cut: &Cut) {
        self.cuts.constants.push(cut.constant);
        self.cuts
            .slopes
            .iter_mut()
            .zip(&cut.slopes)
            .for_each(|(slopes, &slope)| slopes.push(slope));
    }

    pub fn bound_count(&self) -> usize {
        self.bounds.len()
    }

    /// No deployment of the fleet scores more.
    pub fn bound(&self, fleet: &Fleet) -> f64 {
        let mut values = Vec::new();
        self.cuts.evaluate(fleet.counts().iter().map(|&count| f64::from(count)), &mut values);
        values.into_iter().fold(self.bounds.get(fleet).copied().unwrap_or(f64::INFINITY), f64::min)
    }

    /// The best objective of a solved fleet within this budget.
    pub fn best_for(&self, budget: Units) -> Option<f64> {
        self.steps.range(..=budget).next_back().map(|(_, &objective)| objective)
    }

    /// A fleet of this cost is open at this gap if its bound is above the threshold.
    pub fn threshold(&self, cost: Units, gap: f64) -> f64 {
        // The last factor keeps rounding from closing a fleet that is open.
        let allowed = |best: f64| (best * (1.0 + gap * (1.0 - 1e-9))).max(self.nothing);
        self.best_for(cost).map_or(f64::NEG_INFINITY, allowed)
    }

    /// The smallest gap at which the fleet is not open; infinite if there is none.
    pub fn gap_of(&self, fleet: &Fleet) -> f64 {
        let bound = self.bound(fleet);
        match self.best_for(self.space.cost(fleet.counts())) {
            Some(best) if bound <= best.max(self.nothing) => 0.0,
            Some(best) => ((bound - best) / best + 4.0 * f64::EPSILON) * (1.0 + 2e-9),
            None => f64::INFINITY,
        }
    }

    /// The budgets from `least` to `most`, cut wherever the frontier steps up.
    pub fn intervals(&self, least: Units, most: Units) -> Vec<(Units, Units)> {
        let inner = self
            .steps
            .range(least..=most.max(least))
            .map(|(&cost, _)| cost)
            .filter(|&cost| cost > least);
        let starts: Vec<Units> = [least].into_iter().chain(inner).collect();
        let ends = starts[1..].iter().map(|next| next - 1).chain([most]);
        starts.iter().copied().zip(ends).collect()
    }
}
