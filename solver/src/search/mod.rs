//! Stage 1, the search: good deployments on a core of the columns that the bound favours.

mod board;
mod chain;
mod rounding;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

pub(crate) use board::Arena;
use board::Board;
use chain::Chain;

use crate::cover::Columns;
use crate::goal::Brake;

/// Where a chain starts and when it ends.
pub(crate) struct Plan<'a> {
    /// The relaxation's vessels on each of the core's columns.
    pub fractional: &'a [f64],
    /// A column for each vessel; without it, the chain starts from a rounding of `fractional`.
    pub start: Option<&'a [u32]>,
    pub seed: u64,
    /// The chain cools towards, and ends at, this many rounds or this much work, whichever is first.
    pub rounds: u64,
    pub work: u64,
    /// A scaled objective that is good enough to stop at.
    pub enough: f64,
    pub brake: Brake<'a>,
}

/// The best deployment that a chain met.
pub(crate) struct Found {
    pub columns: Vec<u32>,
    /// Nearly its objective, in scaled units.
    pub value: f64,
    pub work: u64,
}

/// Runs one chain. `None` if it had no start and rounding found no room for every vessel.
pub(crate) fn search(arena: &Arena<'_>, plan: &Plan<'_>) -> Option<Found> {
    let mut rng = Pcg64Mcg::seed_from_u64(plan.seed);
    let mut board = Board::new(arena);
    let columns = match plan.start {
        Some(start) => {
            start.iter().for_each(|&column| board.add(column as usize));
            start.to_vec()
        }
        None => rounding::round(arena, &mut board, plan, &mut rng)?,
    };
    // Every column gets some draws, and one that is already full gets few more.
    let evenly = 0.5 * columns.len() as f64 / arena.core.column_count() as f64;
    let guide: Vec<f64> = (plan.fractional.iter())
        .scan(0.0, |total, vessels| {
            *total += vessels.min(0.3) + evenly;
            Some(*total)
        })
        .collect();
    let mut chain = Chain::new(arena, &guide, board, columns, rng);
    chain.polish(plan.brake);
    let (mut best, mut best_value) = (chain.columns.clone(), chain.board.value);
    // Tracks a low quantile of the losses that rounds propose, which sets the temperature's scale.
    let mut small_loss = 0.01 * best_value as f64 / best.len() as f64;
    for round in 0..plan.rounds {
        let heat = 1.0
            - (round as f64 / plan.rounds as f64).max(chain.board.work as f64 / plan.work as f64);
        if heat <= 0.0 || best_value as f64 >= plan.enough || (round % 8 == 0 && plan.brake.is_on())
        {
            break;
        }
        let loss = chain.round(1.5 * small_loss * heat);
        if loss > 0.0 {
            small_loss *= if loss < small_loss { 0.92 } else { 1.02 };
        }
        if chain.board.value > best_value {
            chain.polish(plan.brake);
            best.copy_from_slice(&chain.columns);
            best_value = chain.board.value;
        }
    }
    Some(Found { columns: best, value: best_value as f64, work: chain.board.work })
}
