"""Prints the seconds that Dask's distributed scheduler takes for so many empty tasks on two workers."""

import sys
import time

import dask
from distributed import Client, LocalCluster, wait

# Together these about double Dask's rate on empty tasks.
TUNING = {
    "distributed.scheduler.worker-saturation": "inf",
    "distributed.scheduler.work-stealing": False,
    "distributed.worker.profile.enabled": False,
}


def nothing(_: int) -> None:
    return None


def seconds(client: Client, tasks: int) -> float:
    start = time.perf_counter()
    wait(client.map(nothing, range(tasks), pure=False))
    return time.perf_counter() - start


if __name__ == "__main__":
    dask.config.set(TUNING)
    with LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster, Client(cluster) as client:
        seconds(client, 200)
        print(seconds(client, int(sys.argv[1])))
