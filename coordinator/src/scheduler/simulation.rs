//! The scheduler in a seeded world that loses, delays and repeats messages, and kills either side.
//!
//! The world stands in for the engine, the disk, the network and the workers. Its checks run after
//! every step. After a while the faults stop, and then every job must come to an end.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

const SEEDS: u64 = 1000;
const STORMY_STEPS: u64 = 300;
const STEP: Duration = Duration::from_millis(50);

type Job = usize;

#[derive(Clone, Copy, PartialEq)]
enum Nature {
    Sound,
    Panics,
    KillsItsWorker,
}

#[derive(Clone, Copy)]
enum Order {
    Solve(Ticket, Job),
    Revoke(Ticket),
}

#[derive(Clone, Copy)]
enum Report {
    Solved(Ticket, Job),
    Crashed(Ticket),
    End(Departure),
}

/// A session's two streams. A message waits in one for any number of steps.
#[derive(Default)]
struct Connection {
    orders: VecDeque<Order>,
    reports: VecDeque<Report>,
    /// Everything is lost, until both sides time out.
    is_cut: bool,
}

struct Process {
    instance: u64,
    slots: usize,
    session: Option<WorkerId>,
    queue: VecDeque<(Ticket, Job)>,
}

struct World {
    rng: Pcg64Mcg,
    now: Duration,
    /// Whether workers are killed and connections reset, which can cost a sound job its tries.
    is_violent: bool,
    natures: Vec<Nature>,
    scheduler: Scheduler<Job>,
    tickets: HashSet<Ticket>,
    /// Whether each job that has ended was solved: in memory, and on disk.
    staged: BTreeMap<Job, bool>,
    disk: BTreeMap<Job, bool>,
    /// How often a job was among those being solved when its worker died, or seemed to.
    blame: Vec<usize>,
    connections: BTreeMap<WorkerId, Connection>,
    processes: Vec<Process>,
    last_id: u64,
}

impl World {
    fn new(seed: u64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let nature = |number| match number {
            0 => Nature::Panics,
            1 => Nature::KillsItsWorker,
            _ => Nature::Sound,
        };
        let natures: Vec<_> =
            (0..rng.random_range(1..50)).map(|_| nature(rng.random_range(0..20))).collect();
        let process = |instance| {
            let slots = rng.random_range(1..=3);
            Process { instance, slots, session: None, queue: VecDeque::new() }
        };
        let processes = (0..=seed % 4).map(process).collect();
        let mut world = Self {
            is_violent: rng.random(),
            rng,
            now: Duration::ZERO,
            blame: vec![0; natures.len()],
            natures,
            scheduler: Scheduler::new(),
            tickets: HashSet::new(),
            staged: BTreeMap::new(),
            disk: BTreeMap::new(),
            connections: BTreeMap::new(),
            processes,
            last_id: 100,
        };
        world.restart_coordinator();
        world
    }

    fn fresh_id(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    fn restart_coordinator(&mut self) {
        (self.scheduler, self.tickets) = (Scheduler::new(), HashSet::new());
        self.staged.clear();
        self.connections.clear();
        (0..self.processes.len()).for_each(|at| self.hang_up(at, Departure::Abrupt));
        for job in (0..self.natures.len()).filter(|job| !self.disk.contains_key(job)) {
            self.scheduler.offer(RunId(job as u32 % 3), job);
        }
    }

    fn hang_up(&mut self, at: usize, how: Departure) {
        self.processes[at].queue.clear();
        let session = self.processes[at].session.take();
        if let Some(connection) = session.and_then(|id| self.connections.get_mut(&id)) {
            if connection.is_cut {
                connection.reports = [Report::End(Departure::Blameless)].into();
            } else if how == Departure::Abrupt {
                // Its last answers may never have left the process.
                connection.reports.truncate(self.rng.random_range(0..=connection.reports.len()));
            }
            connection.reports.push_back(Report::End(how));
            connection.is_cut = false;
        }
    }

    fn restart_worker(&mut self, at: usize, how: Departure) {
        self.hang_up(at, how);
        self.processes[at].instance = self.fresh_id();
    }

    fn strike(&mut self) {
        let at = self.rng.random_range(0..self.processes.len());
        let connection = self.processes[at].session.and_then(|id| self.connections.get_mut(&id));
        match (self.rng.random_range(0..120), connection) {
            (0, _) => self.restart_coordinator(),
            (1 | 2, _) => self.restart_worker(at, Departure::Blameless),
            (3..=6, _) if self.is_violent => self.restart_worker(at, Departure::Abrupt),
            (7..=9, _) if self.is_violent => self.hang_up(at, Departure::Abrupt),
            (10 | 11, Some(connection)) => connection.is_cut = true,
            (12..=20, Some(connection)) => {
                connection.reports.extend(connection.reports.front().copied())
            }
            (21..=25, Some(connection)) => {
                connection.orders.extend(connection.orders.back().copied())
            }
            _ => {}
        }
    }

    fn work(&mut self, at: usize) {
        let Some(id) = self.processes[at].session else {
            let (id, Process { instance, slots, .. }) =
                (WorkerId(self.fresh_id()), &self.processes[at]);
            self.scheduler.join(id, *instance, *slots);
            self.connections.insert(id, Connection::default());
            self.processes[at].session = Some(id);
            return;
        };
        let (process, connection) =
            (&mut self.processes[at], self.connections.get_mut(&id).unwrap());
        if connection.is_cut && self.rng.random_bool(0.1) {
            return self.hang_up(at, Departure::Blameless);
        }
        while !connection.is_cut && self.rng.random_bool(0.7) {
            match connection.orders.pop_front() {
                Some(Order::Solve(ticket, job)) => process.queue.push_back((ticket, job)),
                Some(Order::Revoke(ticket)) => process.queue.retain(|task| task.0 != ticket),
                None => break,
            }
        }
        let slot = self.rng.random_range(0..2 * process.slots);
        if slot < process.slots
            && let Some((ticket, job)) = process.queue.remove(slot)
        {
            match self.natures[job] {
                Nature::Sound => connection.reports.push_back(Report::Solved(ticket, job)),
                Nature::Panics => connection.reports.push_back(Report::Crashed(ticket)),
                Nature::KillsItsWorker => self.restart_worker(at, Departure::Abrupt),
            }
        }
    }

    fn coordinate(&mut self) {
        for id in self.connections.keys().copied().collect::<Vec<_>>() {
            while self.rng.random_bool(0.6)
                && let Some(connection) = self.connections.get_mut(&id).filter(|open| !open.is_cut)
                && let Some(report) = connection.reports.pop_front()
            {
                self.take_in(id, report);
            }
        }
        for action in self.scheduler.dispatch(self.now) {
            let (worker, order) = match action {
                Action::Assign { worker, ticket, job, .. } => {
                    assert!(self.tickets.insert(ticket), "a ticket is used twice");
                    (worker, Order::Solve(ticket, job))
                }
                Action::Revoke { worker, ticket } => (worker, Order::Revoke(ticket)),
                Action::GiveUp { job, .. } => {
                    assert!(self.blame[job] >= TRIES, "job {job} fails for what it did not do");
                    self.end(job, false);
                    continue;
                }
            };
            self.connections.get_mut(&worker).unwrap().orders.push_back(order);
        }
        if self.rng.random_bool(0.3) {
            self.disk.append(&mut self.staged);
        }
    }

    fn take_in(&mut self, id: WorkerId, report: Report) {
        match report {
            Report::Solved(ticket, job) => {
                let seconds = [1e-4, 0.01, 5.0][job % 3];
                if let Some(completed) = self.scheduler.complete(id, ticket, seconds) {
                    assert_eq!(completed, job, "an answer is taken for another job's");
                    self.end(job, true);
                }
            }
            Report::Crashed(ticket) => {
                if let Some((_, &job)) = self.scheduler.job(id, ticket) {
                    self.blame[job] += 1;
                }
                self.scheduler.crashed(id, ticket, "panic");
            }
            Report::End(how) => {
                if let Some(worker) =
                    self.scheduler.workers.get(&id).filter(|_| how == Departure::Abrupt)
                {
                    let solving = worker.leases.iter().take(worker.slots);
                    solving.for_each(|lease| self.blame[lease.task.job] += 1);
                }
                self.scheduler.leave(id, how, self.now);
                self.connections.remove(&id);
            }
        }
    }

    fn end(&mut self, job: Job, solved: bool) {
        let is_first = !self.disk.contains_key(&job) && self.staged.insert(job, solved).is_none();
        assert!(is_first, "job {job} ends twice");
    }

    fn check(&self) {
        let Scheduler { lanes, returned, held_back, workers, .. } = &self.scheduler;
        let mut tasks: Vec<&Task<Job>> = held_back.iter().map(|(_, task)| task).collect();
        tasks.extend(returned);
        for worker in workers.values() {
            tasks.extend(worker.leases.iter().map(|lease| &lease.task).chain(&worker.waiting));
            let has_last_try = worker.leases.iter().any(|lease| lease.task.is_last_try());
            assert!(!has_last_try || worker.leases.len() == 1, "a last try has company");
            let mut ahead = worker.leases.iter().skip(worker.slots);
            assert!(ahead.all(|lease| !lease.task.watched), "a watched task is queued");
        }
        assert!(tasks.iter().all(|task| task.strikes.len() <= self.blame[task.job]));
        let mut jobs: Vec<Job> = tasks.iter().map(|task| task.job).collect();
        jobs.extend(lanes.values().flat_map(|lane| &lane.queue));
        jobs.extend(self.staged.keys().chain(self.disk.keys()));
        jobs.sort_unstable();
        assert!(jobs.into_iter().eq(0..self.natures.len()), "a job is not in exactly one place");
        let has_work = !returned.is_empty() || lanes.values().any(|lane| !lane.queue.is_empty());
        assert!(!(has_work && workers.values().any(Worker::has_free_slot)), "a slot idles");
    }

    /// Returns the natures of the jobs that failed, as numbers.
    fn run(mut self) -> BTreeSet<u8> {
        for step in 0.. {
            assert!(step < 20_000, "it never ends");
            self.now += STEP;
            if step < STORMY_STEPS {
                self.strike();
            }
            (0..self.processes.len()).for_each(|at| self.work(at));
            self.coordinate();
            self.check();
            if self.disk.len() == self.natures.len() {
                break;
            }
        }
        for (&job, &solved) in &self.disk {
            let is_sound = self.natures[job] == Nature::Sound;
            assert!(solved == is_sound || self.is_violent && is_sound, "job {job} ends wrongly");
        }
        let failed = self.disk.iter().filter(|(_, solved)| !**solved);
        failed.map(|(&job, _)| self.natures[job] as u8).collect()
    }
}

#[test]
fn every_job_ends_once_whatever_befalls_messages_and_processes() {
    let mut failed = BTreeSet::new();
    for seed in 0..SEEDS {
        let ran = std::panic::catch_unwind(|| World::new(seed).run());
        failed.extend(ran.unwrap_or_else(|_| panic!("seed {seed}")));
    }
    let faulty = [Nature::Panics, Nature::KillsItsWorker];
    assert!(faulty.iter().all(|&nature| failed.contains(&(nature as u8))));
}
