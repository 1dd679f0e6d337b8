"""Measures the Python package beside its peers, and prints tables for docs/performance.md.

First fetch the workloads: cargo run --release -p dictbench -- fetch patterns
"""

import checking
import columns
import containers
import documents
import patterns
import sharing
from measuring import WORKLOADS


def main() -> None:
    text = (WORKLOADS / "english.txt").read_text("utf-8", errors="replace")
    columns.run(text)
    documents.run(text)
    containers.run(text)
    patterns.run()
    sharing.run()
    checking.run()


if __name__ == "__main__":
    main()
