#!/usr/bin/env bash
# Runs one sweep over the job's nodes:
#
#     sbatch --nodes=8 --time=4:00:00 sweep.sbatch SCENARIO [OPTIONS OF fleetsweep sweep]
#
# Submit it from a folder that all nodes share. The store lies there, so a job that is requeued or
# submitted again goes on where the last one stopped. See docs/deploy.md for its settings.
#
#SBATCH --job-name=fleetsweep
#SBATCH --exclusive
#SBATCH --no-kill
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -euo pipefail

fleetsweep=${FLEETSWEEP_BIN:-fleetsweep}
host=${FLEETSWEEP_HOST:-$(hostname)}
# A worker that ends this soon after its start, this often in a row, is not started again.
readonly SHORT_LIFE=60 MOST_SHORT_LIVES=10

say() { echo "sweep.sbatch: $*" >&2; }

# Every start makes its own credentials, since a requeued job may land on another host.
private=$PWD/fleetsweep-job-$SLURM_JOB_ID
rm -rf "$private"
mkdir -m 700 "$private"
export FLEETSWEEP_CREDENTIALS=$private/credentials

end_workers() {
  rm -rf "$private"
  # With neither --batch nor --full, this signals the job's steps and spares this script.
  scancel --quiet --signal=TERM "$SLURM_JOB_ID" || true
}
trap end_workers EXIT

# One step for each node, so that losing one leaves the others alone.
keep_worker() {
  local node=$1 short_lives=0 started
  while [[ -d $private ]] && ((short_lives < MOST_SHORT_LIVES)); do
    started=$SECONDS
    srun --job-name=worker --nodelist="$node" --nodes=1 --ntasks=1 --cpu-bind=none \
      "$fleetsweep" worker --connect "$url" --name "$node" || true
    short_lives=$((SECONDS - started < SHORT_LIFE ? short_lives + 1 : 0))
    sleep 2
  done
}

keep_workers() {
  for node in $(scontrol show hostnames "$SLURM_JOB_NODELIST"); do
    keep_worker "$node" &
  done
  wait
  if [[ -d $private ]]; then
    say "no node can keep a worker running"
    kill -TERM "$coordinator"
  fi
}

"$fleetsweep" credentials "$FLEETSWEEP_CREDENTIALS" --host "$host" >/dev/null 2>"$private/log" ||
  { cat "$private/log" >&2 && exit 1; }
"$fleetsweep" sweep "$@" --workers 0 --listen 0.0.0.0:0 2> >(tee "$private/log" >&2) &
coordinator=$!
trap 'kill -TERM "$coordinator" 2>/dev/null || true' TERM INT
trap 'say "the time limit is near: requeueing"; scontrol requeue "$SLURM_JOB_ID" || true' USR1

# A sweep that is finished already, or has bad input, may end without ever listening.
port=
while [[ -z $port ]] && kill -0 "$coordinator" 2>/dev/null; do
  sleep 0.2
  port=$(sed -n 's|.*[Ll]istening on https://[^ ]*:\([0-9][0-9]*\).*|\1|p' "$private/log")
done
if [[ -n $port ]]; then
  url=https://$host:$port
  say "watch it with: fleetsweep status --connect $url --credentials $FLEETSWEEP_CREDENTIALS"
  keep_workers &
fi

# A signal ends `wait` early, so only the last one gives the sweep's own exit status.
while kill -0 "$coordinator" 2>/dev/null; do
  wait "$coordinator" || true
done
wait "$coordinator"
