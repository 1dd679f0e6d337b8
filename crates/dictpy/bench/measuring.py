"""The workloads, and the method of timing."""

import time
from collections.abc import Callable, Mapping
from pathlib import Path

WORKLOADS = Path(__file__).parents[3] / "workloads"
ROUNDS = 5


def terms_of(workload: str) -> list[str]:
    return (WORKLOADS / f"{workload}.list").read_text("utf-8").splitlines()


def best_times(engines: Mapping[str, Callable[[], object]]) -> dict[str, float]:
    """They run in turn. Freeing a result is part of the time."""
    best = dict.fromkeys(engines, float("inf"))
    for _ in range(ROUNDS):
        for name, engine in engines.items():
            start = time.perf_counter()
            engine()
            best[name] = min(best[name], time.perf_counter() - start)
    return best
