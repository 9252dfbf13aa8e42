//! Vessels on a core's columns, and what one more would gain on each column.
//!
//! Where reach is long, a move changes most gains, and a group is priced afresh when asked for.
//! Where it is short, a group catches up only on the cells that moves have changed since it was
//! last asked, so a move that is undone in the meantime costs it nothing.

use crate::cover::kernel::{prefix_sums, to_fixed, vectorised};
use crate::cover::{Columns, Core, Group, Layout};

const UNLIMITED: u32 = u32::MAX;
/// Catching up keeps a few numbers for each group and cell.
const MOST_GROUP_CELLS: usize = 1 << 23;

/// What all searches of one core share.
pub(crate) struct Arena<'a> {
    pub layout: &'a Layout,
    pub core: &'a Core,
    pub group_of: Vec<u32>,
    limit_of: Vec<u32>,
    /// Where reach is short: for each group, its columns that cover each cell. Otherwise empty.
    coverers: Vec<(Vec<usize>, Vec<u32>)>,
}

impl<'a> Arena<'a> {
    pub fn new(layout: &'a Layout, core: &'a Core) -> Self {
        let (columns, cells, entries) =
            (core.column_count(), core.weights().len(), core.table.entry_count());
        let groups = core.groups.len().max(1);
        let column_cells = entries / columns.max(1);
        let catching_up = column_cells * (4 + entries / (groups * cells + 1));
        let is_short = catching_up < cells + 2 * core.table.run_count() / groups
            && groups * cells < MOST_GROUP_CELLS;
        let coverers =
            |group: &Group| core.table.select(group.columns.clone(), |run| run).transpose(cells);
        let limit_of = |column: usize| {
            layout.limit_of(core.placement(column).site).map_or(UNLIMITED, |limit| limit as u32)
        };
        Self {
            layout,
            core,
            group_of: (core.groups.iter().zip(0..))
                .flat_map(|(group, index)| group.columns.clone().map(move |_| index))
                .collect(),
            limit_of: (0..columns).map(limit_of).collect(),
            coverers: core.groups.iter().filter(|_| is_short).map(coverers).collect(),
        }
    }

    #[inline]
    pub fn limit(&self, column: usize) -> Option<usize> {
        Some(self.limit_of[column]).filter(|&limit| limit != UNLIMITED).map(|limit| limit as usize)
    }

    /// The group's column on a limited site, if it has one.
    pub fn column_on(&self, group: usize, limit: usize) -> Option<usize> {
        self.core.groups[group]
            .columns
            .clone()
            .find(|&column| self.limit_of[column] as usize == limit)
    }
}

/// How far a group's gains lag behind the board.
struct Lag {
    /// The cells' gains that the group's are the sums of.
    seen: Vec<i64>,
    /// The columns that have since got a vessel (`true`) or lost one.
    moves: Vec<(usize, bool)>,
}

pub(super) struct Board<'a> {
    arena: &'a Arena<'a>,
    counts: Vec<u32>,
    cell_gains: Vec<i64>,
    prefix: Vec<i64>,
    gains: Vec<i64>,
    lags: Vec<Lag>,
    standing: Vec<u32>,
    /// The objective in scaled units, give or take the rounding of each cell's gains.
    pub value: i128,
    /// A count of elementary operations.
    pub work: u64,
}

impl<'a> Board<'a> {
    pub fn new(arena: &'a Arena<'a>) -> Self {
        let core = arena.core;
        let cell_gains: Vec<i64> = core.weights().iter().map(|&weight| to_fixed(weight)).collect();
        let (mut prefix, mut gains) = (vec![0; cell_gains.len() + 1], vec![0; core.column_count()]);
        prefix_sums(&cell_gains, &mut prefix);
        core.price(&prefix, 0..gains.len(), &mut gains);
        let standing = vec![0; arena.layout.limits.len()];
        Self {
            arena,
            counts: vec![0; cell_gains.len()],
            lags: arena
                .coverers
                .iter()
                .map(|_| Lag { seen: cell_gains.clone(), moves: Vec::new() })
                .collect(),
            cell_gains,
            prefix,
            gains,
            standing,
            value: 0,
            work: 0,
        }
    }

    pub fn add(&mut self, column: usize) {
        self.shift::<true>(column);
    }

    pub fn remove(&mut self, column: usize) {
        self.shift::<false>(column);
    }

    fn shift<const ADD: bool>(&mut self, column: usize) {
        let arena = self.arena;
        let step = if ADD { 1 } else { u32::MAX };
        if let Some(limit) = arena.limit(column) {
            self.standing[limit] = self.standing[limit].wrapping_add(step);
        }
        let (weights, rewards) = (arena.core.weights(), &arena.layout.rewards);
        let (mut earned, mut work) = (0, 20 + 8 * self.lags.len());
        for run in arena.core.table.row(column) {
            let cells = run.start as usize..run.end as usize;
            work += 8 + 2 * cells.len();
            let state =
                self.counts[cells.clone()].iter_mut().zip(&mut self.cell_gains[cells.clone()]);
            for ((count, gain), weight) in state.zip(&weights[cells]) {
                *count = count.wrapping_add(step);
                let before =
                    std::mem::replace(gain, to_fixed(weight * rewards.next_share(*count as usize)));
                earned += if ADD { before } else { -*gain };
            }
        }
        for Lag { moves, .. } in &mut self.lags {
            match moves.iter().rev().take(16).position(|&earlier| earlier == (column, !ADD)) {
                Some(back) => _ = moves.swap_remove(moves.len() - 1 - back),
                None => moves.push((column, ADD)),
            }
        }
        self.value += i128::from(earned);
        self.work += work as u64;
    }

    /// Brings a group's gains up to date.
    fn refresh(&mut self, group: usize) {
        let core = self.arena.core;
        let columns = core.groups[group].columns.clone();
        let gains = &mut self.gains[columns.clone()];
        let (Some(lag), Some((starts, coverers))) =
            (self.lags.get_mut(group), self.arena.coverers.get(group))
        else {
            prefix_sums(&self.cell_gains, &mut self.prefix);
            self.work += (self.prefix.len()
                + 2 * gains.len() * core.table.run_count() / core.column_count().max(1))
                as u64;
            return core.price(&self.prefix, columns, gains);
        };
        let mut work = 0;
        for run in lag.moves.drain(..).flat_map(|(column, _)| core.table.row(column)) {
            let cells = run.start as usize..run.end as usize;
            work += 8;
            if starts[cells.start] == starts[cells.end] {
                continue;
            }
            let state = lag.seen[cells.clone()].iter_mut().zip(&self.cell_gains[cells.clone()]);
            for ((seen, &gain), list) in state.zip(starts[cells.start..=cells.end].windows(2)) {
                let change = gain - std::mem::replace(seen, gain);
                if change != 0 {
                    coverers[list[0]..list[1]]
                        .iter()
                        .for_each(|&column| gains[column as usize] += change);
                    work += 6 + list[1] - list[0];
                }
            }
        }
        self.work += work as u64;
    }

    /// The group's column with room where one more vessel gains most. Ties go to the first from `from`.
    pub fn best(&mut self, group: usize, from: usize) -> Option<usize> {
        self.refresh(group);
        let columns = self.arena.core.groups[group].columns.clone();
        self.work += 20 + columns.len() as u64 / 2;
        let gains = &self.gains[columns.clone()];
        let (most, from) = (largest(gains), from % gains.len().max(1));
        let leader =
            position(&gains[from..], most).map(|at| from + at).or_else(|| position(gains, most))?
                + columns.start;
        if self.has_room(leader) {
            return Some(leader);
        }
        self.work += 2 * columns.len() as u64;
        columns.filter(|&column| self.has_room(column)).max_by_key(|&column| self.gains[column])
    }

    pub fn has_room(&self, column: usize) -> bool {
        self.arena
            .limit(column)
            .is_none_or(|limit| self.standing[limit] < self.arena.layout.limits[limit].capacity)
    }

    /// Whether this limited site has fewer vessels than it requires.
    pub fn is_short(&self, limit: usize) -> bool {
        self.standing[limit] < self.arena.layout.limits[limit].required
    }

    /// Whether a vessel on this column must stay there to man a station.
    pub fn is_pinned(&self, column: usize) -> bool {
        self.arena
            .limit(column)
            .is_some_and(|limit| self.standing[limit] <= self.arena.layout.limits[limit].required)
    }
}

vectorised! {
    fn largest(values: &[i64]) -> i64 {
        values.iter().fold(i64::MIN, |most, &value| most.max(value))
    }
}

vectorised! {
    fn position(values: &[i64], wanted: i64) -> Option<usize> {
        let (chunks, _) = values.as_chunks::<16>();
        let without = chunks.iter().take_while(|chunk| !chunk.iter().fold(false, |found, &value| found | (value == wanted))).count() * 16;
        values[without..].iter().position(|&value| value == wanted).map(|at| without + at)
    }
}
