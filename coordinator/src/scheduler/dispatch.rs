//! Handing tasks out: first to free slots, then ahead of need, and last from the busy to the idle.

use std::time::Duration;

use super::task::{Lease, TRIES, Task, Worker};
use super::{Action, Scheduler, Ticket, WorkerId};

/// How many tiny tasks may be out at a time, which bounds the coordinator's memory.
const WINDOW: usize = 65_536;
const MOST_FOR_ONE_WORKER: usize = 4096;

impl<J: Clone> Scheduler<J> {
    /// What to do about the events since the last call. `now` counts from any fixed moment.
    pub(crate) fn dispatch(&mut self, now: Duration) -> Vec<Action<J>> {
        self.release_held_back(now);
        let mut workers = std::mem::take(&mut self.workers);
        let share = MOST_FOR_ONE_WORKER.min(WINDOW / workers.len().max(1));
        for (&id, worker) in &mut workers {
            if let Some(task) = worker.waiting.take() {
                self.give(id, worker, task);
            }
            self.fill(id, worker, Worker::has_free_slot);
        }
        for (&id, worker) in &mut workers {
            self.fill(id, worker, |worker| worker.wants_more(share));
        }
        self.rebalance(workers.iter_mut().map(|(&id, worker)| (id, worker)));
        self.workers = workers;
        std::mem::take(&mut self.actions)
    }

    fn release_held_back(&mut self, now: Duration) {
        for (until, task) in std::mem::take(&mut self.held_back) {
            let is_out_of_tries = task.strikes.len() >= TRIES;
            let rests = task.is_last_try() && self.queued(task.run) > 0;
            if now < until && (is_out_of_tries || rests) {
                self.held_back.push((until, task));
            } else if is_out_of_tries {
                let reason = "the worker died while solving it, perhaps for lack of memory";
                self.give_up(task, format!("{reason} ({TRIES} tries)"));
            } else {
                self.returned.push_back(task);
            }
        }
    }

    fn fill(&mut self, id: WorkerId, worker: &mut Worker<J>, wants: impl Fn(&Worker<J>) -> bool) {
        while wants(worker)
            && let Some(task) = self.next_task()
        {
            self.give(id, worker, task);
        }
    }

    fn next_task(&mut self) -> Option<Task<J>> {
        if let Some(task) = self.returned.pop_front() {
            return Some(task);
        }
        let lanes = self.lanes.iter_mut().filter(|(_, lane)| !lane.queue.is_empty());
        let (&run, lane) = lanes.min_by(|(_, a), (_, b)| a.used.total_cmp(&b.used))?;
        self.par = lane.used;
        Some(Task::new(run, lane.queue.pop_front()?))
    }

    fn give(&mut self, id: WorkerId, worker: &mut Worker<J>, task: Task<J>) {
        if !worker.has_room_for(&task) {
            worker.waiting = Some(task);
            return;
        }
        self.last_ticket += 1;
        let (ticket, run) = (Ticket(self.last_ticket), task.run);
        let seconds = self.lanes.get(&run).map_or(0.0, |lane| lane.estimate);
        self.charge(run, seconds);
        self.actions.push(Action::Assign { worker: id, ticket, run, job: task.job.clone() });
        worker.hold(Lease { ticket, task, seconds });
    }

    /// A slot that is still free means that nothing is queued here. It gets a task that waits
    /// elsewhere, perhaps behind a solve of hours.
    fn rebalance<'a>(&mut self, workers: impl Iterator<Item = (WorkerId, &'a mut Worker<J>)>)
    where
        J: 'a,
    {
        let behind =
            |worker: &Worker<J>| worker.leases.len() > worker.slots || worker.waiting.is_some();
        let (mut busy, idle): (Vec<_>, Vec<_>) = workers
            .filter(|(_, worker)| worker.has_free_slot() || behind(worker))
            .partition(|(_, worker)| behind(worker));
        for (id, worker) in idle {
            let mut at = busy.len();
            while at > 0 && worker.has_free_slot() {
                let (from, other) = &mut busy[at - 1];
                if let Some(task) = other.waiting.take_if(|task| worker.has_room_for(task)) {
                    self.give(id, worker, task);
                } else if other.leases.len() > other.slots
                    && let Some(lease) = other.release(other.leases.len() - 1)
                {
                    self.charge(lease.task.run, -lease.seconds);
                    self.actions.push(Action::Revoke { worker: *from, ticket: lease.ticket });
                    self.give(id, worker, lease.task);
                } else {
                    at -= 1;
                    if !behind(other) {
                        busy.swap_remove(at);
                    }
                }
            }
        }
    }
}
