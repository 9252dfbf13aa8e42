"""Prints the seconds that Dask's distributed scheduler takes for so many empty tasks on two workers."""

import sys
import time

from distributed import Client, LocalCluster, wait


def nothing(_: int) -> None:
    return None


def seconds(client: Client, tasks: int) -> float:
    start = time.perf_counter()
    wait(client.map(nothing, range(tasks), pure=False))
    return time.perf_counter() - start


if __name__ == "__main__":
    with LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster, Client(cluster) as client:
        seconds(client, 200)
        print(seconds(client, int(sys.argv[1])))
