//! Who solves what: a state machine with no clock, socket or disk of its own.
//!
//! Events go in as method calls, and [`Scheduler::dispatch`] gives out the actions. It guarantees:
//!
//! - Every job that is offered ends exactly once, in [`Scheduler::complete`] or
//!   [`Action::GiveUp`], unless its run is closed. Until then it is in exactly one place.
//! - A ticket is used once, so a late or repeated answer matches nothing.
//! - Only a crash while solving counts against a job.
//! - Runs share the workers' time equally, however long their jobs take.

mod dispatch;
#[cfg(test)]
mod simulation;
mod task;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use task::{Lease, TRIES, Task, WRONG_ANSWERS, Worker};

/// How long a worker that seems to have died on a last try may come back and clear the job.
const APPEAL: Duration = Duration::from_secs(2);
/// Two deaths in a row are often a bad spell of the cluster's, and no fault of the job's. So its
/// last try waits this long, unless its run has nothing else to do.
const REST: Duration = Duration::from_secs(600);
/// How many dead worker processes are remembered, in case they come back.
const REMEMBERED_DEATHS: usize = 4096;
const FIRST_ESTIMATE: f64 = 0.1;
/// No job is counted as taking less than it takes to handle it.
const LEAST_SECONDS: f64 = 1e-5;

/// A sweep, for as long as it is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RunId(pub(crate) u32);

/// One session of a worker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WorkerId(pub(crate) u64);

/// One handing out of one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ticket(pub(crate) u64);

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Departure {
    /// The worker said goodbye, fell silent, or was sent away.
    Blameless,
    /// Its connection closed with no goodbye, as it does when a process dies.
    Abrupt,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Action<J> {
    Assign { worker: WorkerId, ticket: Ticket, run: RunId, job: J },
    Revoke { worker: WorkerId, ticket: Ticket },
    GiveUp { run: RunId, job: J, reason: String },
}

/// A run's jobs that have not been handed out yet.
struct Lane<J> {
    queue: VecDeque<J>,
    /// Solving time that it has had, or is expected to get from the jobs that are out.
    used: f64,
    /// How long its jobs have lately taken.
    estimate: f64,
}

pub(crate) struct Scheduler<J> {
    lanes: BTreeMap<RunId, Lane<J>>,
    /// Tasks that came back. They go out before any new job.
    returned: VecDeque<Task<J>>,
    /// Tasks that wait for their last try or their failure, each until some time at the latest.
    held_back: Vec<(Duration, Task<J>)>,
    workers: BTreeMap<WorkerId, Worker<J>>,
    deaths: VecDeque<u64>,
    /// What the latest lane to be served had used. An idle lane saves up nothing behind it.
    par: f64,
    last_ticket: u64,
    actions: Vec<Action<J>>,
}

impl<J: Clone> Scheduler<J> {
    pub(crate) fn new() -> Self {
        Self {
            lanes: BTreeMap::new(),
            returned: VecDeque::new(),
            held_back: Vec::new(),
            workers: BTreeMap::new(),
            deaths: VecDeque::new(),
            par: 0.0,
            last_ticket: 0,
            actions: Vec::new(),
        }
    }

    pub(crate) fn offer(&mut self, run: RunId, job: J) {
        let new = || Lane { queue: VecDeque::new(), used: self.par, estimate: FIRST_ESTIMATE };
        let lane = self.lanes.entry(run).or_insert_with(new);
        if lane.queue.is_empty() {
            lane.used = lane.used.max(self.par);
        }
        lane.queue.push_back(job);
    }

    /// Forgets a run's jobs, wherever they are.
    pub(crate) fn close(&mut self, run: RunId) {
        self.lanes.remove(&run);
        self.returned.retain(|task| task.run != run);
        self.held_back.retain(|(_, task)| task.run != run);
        self.actions
            .retain(|action| !matches!(action, Action::GiveUp { run: of, .. } if *of == run));
        for (&id, worker) in &mut self.workers {
            worker.waiting.take_if(|task| task.run == run);
            for position in (0..worker.leases.len()).rev() {
                if worker.leases[position].task.run == run
                    && let Some(Lease { ticket, .. }) = worker.release(position)
                {
                    self.actions.push(Action::Revoke { worker: id, ticket });
                }
            }
        }
    }

    /// Begins a session. Returns the earlier one of the same process, if that seemed still open.
    pub(crate) fn join(&mut self, id: WorkerId, instance: u64, slots: usize) -> Option<WorkerId> {
        let earlier = self.workers.iter().find(|(_, worker)| worker.instance == instance);
        let earlier = earlier.map(|(&id, _)| id);
        if let Some(earlier) = earlier {
            self.leave(earlier, Departure::Blameless, Duration::ZERO);
        }
        if self.deaths.contains(&instance) {
            self.deaths.retain(|&dead| dead != instance);
            self.pardon(instance);
        }
        self.workers.insert(id, Worker::new(instance, slots));
        earlier
    }

    /// The process is alive, so it was its link that broke.
    fn pardon(&mut self, instance: u64) {
        let with_workers = self.workers.values_mut().flat_map(|worker| {
            worker.leases.iter_mut().map(|lease| &mut lease.task).chain(&mut worker.waiting)
        });
        let held_back = self.held_back.iter_mut().map(|(_, task)| task);
        for task in with_workers.chain(held_back).chain(&mut self.returned) {
            task.strikes.retain(|&strike| strike != Some(instance));
        }
    }

    pub(crate) fn leave(&mut self, id: WorkerId, how: Departure, now: Duration) {
        let Some(worker) = self.workers.remove(&id) else { return };
        self.returned.extend(worker.waiting);
        if how == Departure::Abrupt && !worker.leases.is_empty() {
            self.deaths.truncate(REMEMBERED_DEATHS);
            self.deaths.push_front(worker.instance);
        }
        let alone = worker.leases.len() == 1;
        for (position, Lease { mut task, seconds, .. }) in worker.leases.into_iter().enumerate() {
            self.charge(task.run, -seconds);
            if how == Departure::Abrupt {
                task.watched = true;
                if position < worker.slots && (alone || !task.is_last_try()) {
                    task.strikes.push(Some(worker.instance));
                }
            }
            if task.strikes.len() >= TRIES {
                self.held_back.push((now + APPEAL, task));
            } else if task.is_last_try() && how == Departure::Abrupt {
                self.held_back.push((now + REST, task));
            } else {
                self.returned.push_back(task);
            }
        }
    }

    /// The job that a ticket stands for; `None` if the answer to it is no longer wanted.
    pub(crate) fn job(&self, id: WorkerId, ticket: Ticket) -> Option<(RunId, &J)> {
        let worker = self.workers.get(&id)?;
        let task = &worker.leases[worker.position(ticket)?].task;
        Some((task.run, &task.job))
    }

    /// The job has an answer, which took `seconds`.
    pub(crate) fn complete(&mut self, id: WorkerId, ticket: Ticket, seconds: f64) -> Option<J> {
        let task = self.take(id, ticket)?;
        let seconds = seconds.clamp(LEAST_SECONDS, 1e9);
        if let Some(lane) = self.lanes.get_mut(&task.run) {
            lane.used += seconds;
            lane.estimate += (seconds - lane.estimate) / 8.0;
        }
        Some(task.job)
    }

    /// The worker lives, and says that the solver broke down on this job.
    pub(crate) fn crashed(&mut self, id: WorkerId, ticket: Ticket, reason: &str) {
        let Some(mut task) = self.take(id, ticket) else { return };
        task.strikes.push(None);
        if task.strikes.len() < TRIES {
            self.returned.push_back(task);
        } else {
            self.give_up(task, format!("{reason} ({TRIES} tries)"));
        }
    }

    pub(crate) fn answered_wrongly(&mut self, id: WorkerId, ticket: Ticket, reason: &str) {
        let Some(mut task) = self.take(id, ticket) else { return };
        task.wrong_answers += 1;
        if task.wrong_answers < WRONG_ANSWERS {
            self.returned.push_back(task);
        } else {
            self.give_up(task, format!("{WRONG_ANSWERS} answers were wrong; the last: {reason}"));
        }
    }

    fn take(&mut self, id: WorkerId, ticket: Ticket) -> Option<Task<J>> {
        let worker = self.workers.get_mut(&id)?;
        let lease = worker.release(worker.position(ticket)?)?;
        self.charge(lease.task.run, -lease.seconds);
        Some(lease.task)
    }

    fn charge(&mut self, run: RunId, seconds: f64) {
        if let Some(lane) = self.lanes.get_mut(&run) {
            lane.used += seconds;
        }
    }

    fn give_up(&mut self, Task { run, job, .. }: Task<J>, reason: String) {
        self.actions.push(Action::GiveUp { run, job, reason });
    }

    /// Jobs of the run that have never been handed out.
    pub(crate) fn queued(&self, run: RunId) -> usize {
        self.lanes.get(&run).map_or(0, |lane| lane.queue.len())
    }

    /// Jobs of the run that workers hold.
    pub(crate) fn running(&self, run: RunId) -> usize {
        let leases = self.workers.values().flat_map(|worker| &worker.leases);
        leases.filter(|lease| lease.task.run == run).count()
    }

    pub(crate) fn held_by(&self, id: WorkerId) -> usize {
        self.workers.get(&id).map_or(0, |worker| worker.leases.len())
    }

    pub(crate) fn slots(&self) -> usize {
        self.workers.values().map(|worker| worker.slots).sum()
    }
}
