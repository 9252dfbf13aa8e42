//! The least that fractional counts in a box can cost, if they keep the rules on counts and every
//! cut reaches a threshold.
//!
//! This is a linear program with few variables and many rows, solved by the dual simplex method.
//! Boxes and thresholds change only its right-hand side, so each solve starts from the last basis.
//! The answer is then rebuilt from the multipliers alone, so it is a valid lower bound however
//! inaccurate the basis has become.

use super::counts::CountBox;
use super::knowledge::Knowledge;

/// Pivots after which the basis is built afresh, before errors pile up.
const FRESH_AFTER: usize = 400;
/// Cuts that were recently violated are tried before all the others.
const RECENT_CUTS: usize = 48;
const TOLERANCE: f64 = 1e-9;

/// A constraint `normal · counts ≥ limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Row {
    Low(usize),
    High(usize),
    MostVessels,
    Rule(usize),
    Cut(usize),
}

/// One instance of the program.
pub(super) struct Question<'a> {
    pub known: &'a Knowledge,
    pub counts: &'a CountBox,
    pub threshold: f64,
    pub most_vessels: u64,
    /// A least cost above this needs no more precision.
    pub most_cost: f64,
}

impl Question<'_> {
    fn coefficient(&self, row: Row, vessel: usize) -> f64 {
        match row {
            Row::Low(own) => f64::from(own == vessel),
            Row::High(own) => -f64::from(own == vessel),
            Row::MostVessels => -1.0,
            Row::Rule(rule) => self.known.space.rules[rule].normal[vessel],
            Row::Cut(cut) => self.known.cuts.slopes[vessel][cut],
        }
    }

    fn limit(&self, row: Row) -> f64 {
        match row {
            Row::Low(vessel) => f64::from(self.counts.low[vessel]),
            Row::High(vessel) => -f64::from(self.counts.high[vessel]),
            Row::MostVessels => -(self.most_vessels as f64),
            Row::Rule(rule) => self.known.space.rules[rule].limit,
            Row::Cut(cut) => self.threshold - self.known.cuts.constants[cut],
        }
    }

    fn violation(&self, row: Row, point: &[f64]) -> f64 {
        match row {
            Row::Low(vessel) => self.limit(row) - point[vessel],
            Row::High(vessel) => self.limit(row) + point[vessel],
            _ => {
                self.limit(row)
                    - point
                        .iter()
                        .enumerate()
                        .map(|(vessel, count)| self.coefficient(row, vessel) * count)
                        .sum::<f64>()
            }
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Cheapest {
    basis: Vec<Row>,
    multipliers: Vec<f64>,
    /// For each basic row, the direction that loosens it alone.
    directions: Vec<Vec<f64>>,
    pivots: usize,
    recent: Vec<usize>,
    values: Vec<f64>,
    /// The counts that the last solve ended on.
    pub point: Vec<f64>,
    /// What each vessel away from the cheaper end of its range adds to the last bound.
    pub reduced_costs: Vec<f64>,
    /// A count of elementary operations.
    pub work: u64,
}

impl Cheapest {
    /// No fleet in the box whose cuts all reach the threshold costs less.
    pub fn solve(&mut self, question: &Question<'_>) -> f64 {
        let costs: Vec<f64> = question.known.space.costs.iter().map(|&cost| cost as f64).collect();
        let types = costs.len();
        if self.basis.is_empty()
            || self.pivots > FRESH_AFTER
            || question.threshold == f64::NEG_INFINITY
        {
            self.basis = (0..types).map(Row::Low).collect();
            self.multipliers.clone_from(&costs);
            self.directions = (0..types)
                .map(|row| (0..types).map(|vessel| f64::from(row == vessel)).collect())
                .collect();
            self.pivots = 0;
        }
        let mut ray = None;
        for _ in 0..20 + 10 * types {
            self.locate(question);
            let cost: f64 = costs.iter().zip(&self.point).map(|(cost, count)| cost * count).sum();
            if cost > question.most_cost * (1.0 + 1e-6) + 1.0 {
                break;
            }
            let Some(row) = self.most_violated(question) else { break };
            let normal: Vec<f64> =
                (0..types).map(|vessel| question.coefficient(row, vessel)).collect();
            let rates: Vec<f64> = self
                .directions
                .iter()
                .map(|direction| direction.iter().zip(&normal).map(|(a, b)| a * b).sum())
                .collect();
            if !self.pivot(row, &rates) {
                // Nothing satisfies the row, so its multiplier may grow until the bound passes any cost.
                let step = 2.0 * (question.most_cost + 1.0 + cost.abs())
                    / question.violation(row, &self.point);
                ray = Some((row, step, rates));
                break;
            }
        }
        let mut weighted: Vec<(Row, f64)> =
            self.basis.iter().copied().zip(self.multipliers.iter().copied()).collect();
        if let Some((row, step, rates)) = ray {
            weighted
                .iter_mut()
                .zip(rates)
                .for_each(|((_, multiplier), rate)| *multiplier -= step * rate);
            weighted.push((row, step));
        }
        self.safe_bound(question, costs, &weighted)
    }

    fn locate(&mut self, question: &Question<'_>) {
        self.point.clear();
        self.point.resize(self.basis.len(), 0.0);
        for (&row, direction) in self.basis.iter().zip(&self.directions) {
            let limit = question.limit(row);
            self.point.iter_mut().zip(direction).for_each(|(count, step)| *count += limit * step);
        }
        self.work += 100 + 4 * self.basis.len().pow(2) as u64;
    }

    fn most_violated(&mut self, question: &Question<'_>) -> Option<Row> {
        let worst = |rows: &mut dyn Iterator<Item = Row>, slack: f64| {
            let violations = rows.map(|row| (question.violation(row, &self.point), row));
            violations
                .filter(|&(violation, row)| violation > slack && !self.basis.contains(&row))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map(|(_, row)| row)
        };
        let bounds = (0..self.point.len()).flat_map(|vessel| [Row::Low(vessel), Row::High(vessel)]);
        let rules = (0..question.known.space.rules.len()).map(Row::Rule);
        self.work += (rules.len() * self.point.len()) as u64;
        let simple = worst(&mut bounds.chain(rules).chain([Row::MostVessels]), 1e-7);
        if simple.is_some() || question.threshold == f64::NEG_INFINITY {
            return simple;
        }
        let slack = TOLERANCE * question.threshold.abs();
        if let Some(row) = worst(&mut self.recent.iter().map(|&cut| Row::Cut(cut)), slack) {
            return Some(row);
        }
        question.known.cuts.evaluate(self.point.iter().copied(), &mut self.values);
        self.work += (self.values.len() * (2 + self.point.len() / 2)) as u64;
        let mut lowest = (question.threshold - slack, None);
        for (cut, &value) in self.values.iter().enumerate() {
            if value < lowest.0 && !self.basis.contains(&Row::Cut(cut)) {
                lowest = (value, Some(cut));
            }
        }
        let cut = lowest.1?;
        self.recent.insert(0, cut);
        self.recent.truncate(RECENT_CUTS);
        Some(Row::Cut(cut))
    }

    /// Swaps `row` for the basic row whose multiplier first falls to 0. False if none falls.
    fn pivot(&mut self, row: Row, rates: &[f64]) -> bool {
        // Rates of different rows have different units, so each is judged by its direction's length.
        let lengths = self
            .directions
            .iter()
            .map(|direction| direction.iter().fold(0.0_f64, |most, step| most.max(step.abs())));
        let sizes: Vec<f64> =
            rates.iter().zip(lengths).map(|(rate, length)| rate / length).collect();
        let least = TOLERANCE * sizes.iter().fold(0.0_f64, |most, size| most.max(size.abs()));
        let ratio = |at: usize| self.multipliers[at] / rates[at];
        let falling = (0..rates.len()).filter(|&at| sizes[at] > least);
        let Some(leaving) = falling
            .min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)).then(sizes[b].total_cmp(&sizes[a])))
        else {
            return false;
        };
        let step = ratio(leaving);
        let entering: Vec<f64> =
            self.directions[leaving].iter().map(|step| step / rates[leaving]).collect();
        for ((multiplier, direction), rate) in
            self.multipliers.iter_mut().zip(&mut self.directions).zip(rates)
        {
            *multiplier = (*multiplier - step * rate).max(0.0);
            direction.iter_mut().zip(&entering).for_each(|(own, other)| *own -= rate * other);
        }
        (self.basis[leaving], self.multipliers[leaving], self.directions[leaving]) =
            (row, step, entering);
        self.pivots += 1;
        true
    }

    /// Weak duality, which holds for any multipliers that are not negative, less a margin for rounding.
    fn safe_bound(
        &mut self,
        question: &Question<'_>,
        costs: Vec<f64>,
        weighted: &[(Row, f64)],
    ) -> f64 {
        let CountBox { low, high } = question.counts;
        let mut bound = 0.0;
        let mut magnitude: f64 =
            costs.iter().zip(high).map(|(cost, &count)| cost * f64::from(count)).sum();
        self.reduced_costs = costs;
        for &(row, multiplier) in weighted.iter().filter(|(row, multiplier)| {
            *multiplier > 0.0 && !matches!(row, Row::Low(_) | Row::High(_))
        }) {
            bound += multiplier * question.limit(row);
            magnitude += multiplier
                * (question.limit(row).abs()
                    + if let Row::Cut(_) = row { question.threshold.abs() } else { 0.0 });
            for (vessel, reduced) in self.reduced_costs.iter_mut().enumerate() {
                let term = multiplier * question.coefficient(row, vessel);
                *reduced -= term;
                magnitude += term.abs() * f64::from(high[vessel]);
            }
        }
        for (vessel, reduced) in self.reduced_costs.iter().enumerate() {
            bound += reduced * f64::from(if *reduced > 0.0 { low[vessel] } else { high[vessel] });
        }
        bound -= 1e-12 * magnitude;
        if bound.is_finite() {
            return bound;
        }
        self.basis.clear();
        self.reduced_costs.fill(0.0);
        0.0
    }
}
