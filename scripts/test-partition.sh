#!/usr/bin/env bash
# Three workers, each in a network namespace of its own, finish a sweep over TLS through a partition
# that silently drops their packets: first those of two workers, and then of all.
#
# Needs root, iproute2 and nftables. Nothing leaves the namespaces that it makes.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
find_binary
isolate "$@"
enter_scratch

readonly NET=192.0.2
readonly URL=https://$NET.100:7070

start_worker() {
  local host=host$1
  ip netns add "$host"
  ip link add "$host" type veth peer name eth0 netns "$host"
  ip link set "$host" master lan up
  ip -n "$host" address add "$NET.$1/24" dev eth0
  ip -n "$host" link set eth0 up
  ip netns exec "$host" "$fleetsweep" worker --connect "$URL" --credentials for-workers \
    --slots 1 --name "$host" 2>"$host.log" &
}

status() { "$fleetsweep" status --connect "$URL" --credentials credentials --format json; }
# Whether exactly these workers are known, and each has solved something.
workers_are() { status | holds "sorted(w['name'] for w in it['workers'] if w['done']) == '$*'.split()"; }
done_so_far() { status | python3 -c 'import json, sys; print(json.load(sys.stdin)["sweeps"][0]["done"])'; }
done_above() { (($(done_so_far) > $1)); }
cut_off() { nft add element inet partition hosts "{ $1 }"; }

mount -t tmpfs none /run
ip link add lan type bridge
ip address add "$NET.100/24" dev lan
ip link set lan up
nft -f - <<'RULES'
table inet partition {
  set hosts { type ipv4_addr; }
  chain in { type filter hook input priority 0; ip saddr @hosts drop; }
  chain out { type filter hook output priority 0; ip daddr @hosts drop; }
}
RULES

"$fleetsweep" credentials credentials --host "$NET.100" >credentials.log 2>&1
mkdir -m 700 for-workers
cp credentials/{ca.pem,worker.token} for-workers
for number in 1 2 3; do start_worker "$number"; done
"$fleetsweep" coordinator --listen "$NET.100:7070" --credentials credentials --store store 2>coordinator.log &
coordinator=$!
await "the coordinator answers over TLS" status
"$fleetsweep" sweep "${long_sweep[@]}" --connect "$URL" --credentials credentials >sweep.log 2>&1 &
sweep=$!
await "three workers solve" workers_are host1 host2 host3

cut_off "$NET.1, $NET.2"
await "the third worker goes on alone" done_above $(($(done_so_far) + 50))
cut_off "$NET.3"
cut_at=$SECONDS
await "the coordinator gives up on all three" workers_are
echo "    that took $((SECONDS - cut_at)) s"
status | holds 'it["sweeps"][0]["state"] == "running" and it["sweeps"][0]["running"] == 0' ||
  fail "the sweep should be waiting for workers, with every fleet taken back"

nft flush set inet partition hosts
await "all three come back unaided, and solve" workers_are host1 host2 host3
wait "$sweep" || fail "the sweep ended with status $?"
kill -TERM "$coordinator"
wait "$coordinator" || fail "the coordinator ended with status $?"
expect_undisturbed_results store
