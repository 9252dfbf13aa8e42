#!/usr/bin/env bash
# Runs deploy/slurm/sweep.sbatch under a real Slurm of two nodes on this machine, through a cancelled
# worker step, a requeue, and the warning that comes before a time limit.
#
# Needs root, and Debian's slurm-wlm, munge and iproute2. It leaves an installed Slurm alone.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_binary
isolate "$@"
enter_scratch

start_slurm() {
  # Slurm resolves no name on a machine whose only address is the loopback one.
  ip link add lan type bridge
  ip address add 192.0.2.1/24 dev lan
  ip link set lan up
  mkdir slurm
  mungekey --create --keyfile slurm/munge.key
  munged --force --key-file slurm/munge.key --socket "$scratch/slurm/munge" \
    --pid-file slurm/munged.pid --seed-file slurm/munged.seed --log-file slurm/munged.log 2>/dev/null
  export SLURM_CONF=$scratch/slurm/slurm.conf
  cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
AuthInfo=socket=$scratch/slurm/munge,cred_expire=5
StateSaveLocation=$scratch/slurm/state
SlurmctldPidFile=$scratch/slurm/slurmctld.pid
SlurmctldLogFile=$scratch/slurm/slurmctld.log
SlurmdSpoolDir=$scratch/slurm/%n
SlurmdPidFile=$scratch/slurm/%n.pid
SlurmdLogFile=$scratch/slurm/%n.log
ProctrackType=proctrack/linuxproc
MpiDefault=none
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node[1-2] NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=[17001-17002] CPUs=1
PartitionName=all Nodes=ALL Default=YES
CONF
  slurmctld
  slurmd -N node1
  slurmd -N node2
  await "Slurm has two idle nodes" nodes_are_idle
}

nodes_are_idle() { [[ $(sinfo --noheader --states=idle --format=%D) == 2 ]]; }
job_has() { scontrol show job "$job" | grep -q "$1"; }
worker_steps() { squeue --noheader --steps --jobs="$job" --format='%i %j' | sed -n 's/ worker$//p'; }
step_is_replaced() { [[ $(worker_steps | grep -cvxF "$1") == 2 ]]; }

# Asks the job's coordinator in the way that the job's log suggests.
status() {
  local how
  read -ra how < <(sed -n 's/.*watch it with: fleetsweep status //p' job.log | tail -1)
  "$fleetsweep" status "${how[@]}" --format json
}

both_workers_solve() {
  status | holds 'sum(worker["done"] > 0 for worker in it["workers"]) == 2 and it["sweeps"][0]["state"] == "running"'
}

start_slurm
job=$(sbatch --parsable --nodes=2 --output=job.log "$root/deploy/slurm/sweep.sbatch" "${long_sweep[@]}")
await "both nodes solve" both_workers_solve

step=$(worker_steps | sed -n 1p)
scancel "$step"
await "the cancelled step $step is replaced" step_is_replaced "$step"
await "both nodes solve again" both_workers_solve

done_before=$(status | python3 -c 'import json, sys; print(json.load(sys.stdin)["sweeps"][0]["done"])')
scontrol requeue "$job"
await "the job is requeued" job_has JobState=PENDING
"$fleetsweep" status --format json | holds "$done_before <= it['sweeps'][0]['done'] < it['sweeps'][0]['total']" ||
  fail "the store should hold the $done_before results from before the requeue, and not yet all"
await "both nodes solve after the requeue" both_workers_solve

scancel --batch --signal=USR1 "$job"
await "the job requeues itself when warned of its time limit" job_has Restarts=2
await "the job completes" job_has JobState=COMPLETED
await "the nodes are free" nodes_are_idle
! pgrep -af "^$fleetsweep " || fail "the job left processes behind"
[[ ! -e fleetsweep-job-$job ]] || fail "the job left its credentials behind"
expect_undisturbed_results fleetsweep-data

job=$(sbatch --parsable --nodes=2 --output=again.log "$root/deploy/slurm/sweep.sbatch" "${long_sweep[@]}")
await "a job on the finished sweep completes" job_has JobState=COMPLETED
job=$(sbatch --parsable --nodes=2 --output=bad.log "$root/deploy/slurm/sweep.sbatch" missing.toml)
await "a job with bad input fails with status 2" job_has ExitCode=2:0
