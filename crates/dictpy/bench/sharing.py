"""The memory of workers that open one index."""

import multiprocessing
from multiprocessing.synchronize import Barrier
from pathlib import Path
from queue import Queue

from dictcore import Dictionary
from measuring import WORKLOADS

WORKERS = 8


def proportional_set_size() -> int:
    lines = Path("/proc/self/smaps_rollup").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith("Pss:"))


def worker(index: Path, copy: bool, together: Barrier, growth: Queue[int]) -> None:
    Dictionary.from_terms(["warm"]).count("warm up")
    together.wait()
    before = proportional_set_size()
    together.wait()
    dictionary = Dictionary.open(index, copy=copy)
    dictionary.count("the memory of eight workers")
    together.wait()
    growth.put(proportional_set_size() - before)
    together.wait()


def run() -> None:
    index = WORKLOADS / "large.ptn"
    Dictionary.from_file(index.with_suffix(".list")).save(index)
    size = index.stat().st_size + index.with_suffix(".lens").stat().st_size
    print(f"\n| {WORKERS} workers open `large` | growth of their total PSS, MB | × the index |")
    print("| --- | --- | --- |")
    spawn = multiprocessing.get_context("spawn")
    for copy in False, True:
        together, growth = spawn.Barrier(WORKERS), spawn.Queue()
        arguments = (index, copy, together, growth)
        workers = [spawn.Process(target=worker, args=arguments) for _ in range(WORKERS)]
        for process in workers:
            process.start()
        total = sum(growth.get() for _ in workers)
        for process in workers:
            process.join()
        print(f"| `copy={copy}` | {total / 1e6:.1f} | {total / size:.2f} |")
