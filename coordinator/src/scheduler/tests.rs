//! Short scripts, each for one of the scheduler's promises.

use super::*;

const RUN: RunId = RunId(1);
const NOW: Duration = Duration::ZERO;

fn offering(jobs: &str) -> Scheduler<char> {
    let mut scheduler = Scheduler::new();
    jobs.chars().for_each(|job| scheduler.offer(RUN, job));
    scheduler
}

/// The actions as words: `a>1` gives job a to worker 1, `-1` takes one back, `a!` gives a up.
fn dispatch(scheduler: &mut Scheduler<char>, now: Duration) -> String {
    let word = |action| match action {
        Action::Assign { worker, job, .. } => format!("{job}>{}", worker.0),
        Action::Revoke { worker, .. } => format!("-{}", worker.0),
        Action::GiveUp { job, .. } => format!("{job}!"),
    };
    scheduler.dispatch(now).into_iter().map(word).collect::<Vec<_>>().join(" ")
}

fn joins(scheduler: &mut Scheduler<char>, worker: u64, slots: usize) -> String {
    scheduler.join(WorkerId(worker), worker, slots);
    dispatch(scheduler, NOW)
}

fn oldest<J>(scheduler: &Scheduler<J>, worker: u64) -> Ticket {
    scheduler.workers[&WorkerId(worker)].leases[0].ticket
}

#[test]
fn free_slots_are_filled_before_anything_is_sent_ahead() {
    let mut scheduler = offering("abcdef");
    scheduler.join(WorkerId(1), 1, 1);
    assert_eq!(joins(&mut scheduler, 2, 1), "a>1 b>2 c>1 d>2");
}

#[test]
fn an_idle_worker_takes_what_waits_behind_a_long_solve() {
    let mut scheduler = offering("ab");
    assert_eq!(joins(&mut scheduler, 1, 1), "a>1 b>1");
    assert_eq!(joins(&mut scheduler, 2, 1), "-1 b>2");
    assert_eq!(scheduler.complete(WorkerId(1), Ticket(2), 1.0), None, "it was revoked");
    assert_eq!(scheduler.complete(WorkerId(2), Ticket(3), 1.0), Some('b'));
    assert_eq!(scheduler.complete(WorkerId(2), Ticket(3), 1.0), None, "it is a repeat");
}

#[test]
fn three_deaths_fail_the_job_being_solved_and_not_the_one_behind_it() {
    let mut scheduler = offering("ab");
    for (worker, sent) in [(1, "a>1 b>1"), (2, "a>2"), (3, "b>3")] {
        assert_eq!(joins(&mut scheduler, worker, 1), sent);
        if worker == 3 {
            scheduler.complete(WorkerId(3), oldest(&scheduler, 3), 1.0);
            assert_eq!(dispatch(&mut scheduler, NOW), "a>3");
        }
        scheduler.leave(WorkerId(worker), Departure::Abrupt, NOW);
    }
    assert_eq!(joins(&mut scheduler, 4, 1), "");
    assert_eq!(dispatch(&mut scheduler, APPEAL), "a!");
}

#[test]
fn a_last_try_has_the_worker_to_itself() {
    let mut scheduler = offering("ab");
    for worker in [1, 2] {
        assert_eq!(joins(&mut scheduler, worker, 4), format!("a>{worker} b>{worker}"));
        scheduler.leave(WorkerId(worker), Departure::Abrupt, NOW);
    }
    assert_eq!(joins(&mut scheduler, 3, 4), "a>3");
}

#[test]
fn a_last_try_waits_while_there_is_other_work() {
    let mut scheduler = offering("abcdef");
    for worker in [1, 2] {
        assert!(joins(&mut scheduler, worker, 1).starts_with("a>"));
        scheduler.leave(WorkerId(worker), Departure::Abrupt, NOW);
    }
    assert_eq!(joins(&mut scheduler, 3, 1), "b>3 c>3");
    scheduler.join(WorkerId(4), 4, 1);
    assert_eq!(dispatch(&mut scheduler, REST), "a>4");
}

#[test]
fn goodbyes_silences_and_broken_links_are_no_crashes() {
    let mut scheduler = offering("a");
    for session in 1..20 {
        scheduler.join(WorkerId(session), if session < 10 { session } else { 0 }, 1);
        assert_eq!(dispatch(&mut scheduler, APPEAL * 9), format!("a>{session}"));
        let how = if session < 10 { Departure::Blameless } else { Departure::Abrupt };
        scheduler.leave(WorkerId(session), how, NOW);
    }
}

#[test]
fn runs_share_the_time_and_not_the_count() {
    let mut scheduler = Scheduler::new();
    let seconds = [0.01, 1.0];
    for run in [0, 1] {
        (0..20_000).for_each(|_| scheduler.offer(RunId(run), run as usize));
    }
    scheduler.join(WorkerId(1), 1, 1);
    let mut used = [0.0, 0.0];
    while used[0] + used[1] < 200.0 {
        scheduler.dispatch(NOW);
        let ticket = oldest(&scheduler, 1);
        let run = *scheduler.job(WorkerId(1), ticket).unwrap().1;
        scheduler.complete(WorkerId(1), ticket, seconds[run]);
        used[run] += seconds[run];
    }
    assert!((95.0..105.0).contains(&used[0]), "{used:?}");
}
