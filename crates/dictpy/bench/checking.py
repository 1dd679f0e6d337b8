"""What short texts pay for the check that a mapped index has not been written over."""

import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from dictcore import Dictionary
from measuring import WORKLOADS

TEXTS = ["Lost in New York today", "Staying home", "Off to Lisbon by night, then home"] * 5000
ROUNDS = 101


def seconds(call: Callable[[str], object]) -> float:
    start = time.perf_counter()
    for text in TEXTS:
        call(text)
    return time.perf_counter() - start


def run() -> None:
    print("\n| one short text | ns | × the speed of a copy, which needs no check |")
    print("| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        index = Path(folder) / "words"
        Dictionary.from_file(WORKLOADS.parent / "dictionaries/wds.txt").save(index)
        both = [Dictionary.open(index, copy=copy) for copy in (False, True)]
        for name in "contains", "count", "find", "mask":
            rounds = [[seconds(getattr(one, name)) for one in both] for _ in range(ROUNDS)]
            each = 1e9 * min(mapped for mapped, _ in rounds) / len(TEXTS)
            ratio = statistics.median(copied / mapped for mapped, copied in rounds)
            print(f"| `{name}` | {each:,.0f} | {ratio:.3f} |")
