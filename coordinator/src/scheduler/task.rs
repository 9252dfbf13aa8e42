//! A task with what has gone wrong for it, and a worker with the tasks that it holds.

use std::collections::VecDeque;

use super::{RunId, Ticket};

/// A fleet fails at this many crashes.
pub(super) const TRIES: usize = 3;
/// And at this many wrong answers. These are more often the worker's fault than the fleet's.
pub(super) const WRONG_ANSWERS: u8 = 5;
/// A slot is kept this many seconds of work ahead, to hide the round trip and the disk.
const LEAD_SECONDS: f64 = 0.1;

pub(super) struct Task<J> {
    pub(super) run: RunId,
    pub(super) job: J,
    /// One for each crash. It names the worker process if its death was only inferred.
    pub(super) strikes: Vec<Option<u64>>,
    pub(super) wrong_answers: u8,
    /// It was with a worker that died. It next starts at once, so that another death is known
    /// to have happened while it was being solved.
    pub(super) watched: bool,
}

impl<J> Task<J> {
    pub(super) fn new(run: RunId, job: J) -> Self {
        Self { run, job, strikes: Vec::new(), wrong_answers: 0, watched: false }
    }

    /// The last try has a worker to itself, so that no fleet fails for a neighbour's crash.
    pub(super) fn is_last_try(&self) -> bool {
        self.strikes.len() + 1 >= TRIES
    }
}

pub(super) struct Lease<J> {
    pub(super) ticket: Ticket,
    pub(super) task: Task<J>,
    /// How long it was expected to take.
    pub(super) seconds: f64,
}

pub(super) struct Worker<J> {
    pub(super) instance: u64,
    pub(super) slots: usize,
    /// Oldest first. The worker starts them in this order, so the first `slots` are being solved.
    pub(super) leases: VecDeque<Lease<J>>,
    /// The sum of the leases' seconds.
    load: f64,
    /// A task that waits for this worker to have room. Nothing else is sent meanwhile.
    pub(super) waiting: Option<Task<J>>,
}

impl<J> Worker<J> {
    pub(super) fn new(instance: u64, slots: usize) -> Self {
        Self { instance, slots, leases: VecDeque::new(), load: 0.0, waiting: None }
    }

    fn is_reserved(&self) -> bool {
        self.waiting.is_some() || self.leases.front().is_some_and(|lease| lease.task.is_last_try())
    }

    pub(super) fn has_free_slot(&self) -> bool {
        self.leases.len() < self.slots && !self.is_reserved()
    }

    /// Whether to send a task ahead. `share` is how many it may hold, if they are tiny.
    pub(super) fn wants_more(&self, share: usize) -> bool {
        let held = self.leases.len();
        let short = held < share && self.load < LEAD_SECONDS * self.slots as f64;
        (held < 2 * self.slots || short) && !self.is_reserved()
    }

    pub(super) fn has_room_for(&self, task: &Task<J>) -> bool {
        if task.is_last_try() {
            self.leases.is_empty()
        } else {
            !task.watched || self.leases.len() < self.slots
        }
    }

    pub(super) fn position(&self, ticket: Ticket) -> Option<usize> {
        self.leases.binary_search_by_key(&ticket, |lease| lease.ticket).ok()
    }

    pub(super) fn hold(&mut self, lease: Lease<J>) {
        self.load += lease.seconds;
        self.leases.push_back(lease);
    }

    pub(super) fn release(&mut self, position: usize) -> Option<Lease<J>> {
        let lease = self.leases.remove(position)?;
        self.load = if self.leases.is_empty() { 0.0 } else { self.load - lease.seconds };
        Some(lease)
    }
}
