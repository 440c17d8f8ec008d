"""One line of the benchmark's table, and the measuring that all lines share."""

import time
from pathlib import Path
from statistics import median
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    ours: float
    baseline: float
    unit: str
    target: float
    at_least: bool = False

    @property
    def holds(self):
        ratio = self.ours / self.baseline
        return ratio >= self.target if self.at_least else ratio <= self.target

    def __str__(self):
        ours, baseline = (f"{float(f'{each:.3g}'):g} {self.unit}" for each in self[1:3])
        target = f"{'≥' if self.at_least else '≤'} {self.target}"
        ratio, holds = self.ours / self.baseline, "yes" if self.holds else "**no**"
        return f"| {self.what} | {ours} | {baseline} | {ratio:.2f} | {target} | {holds} |"


def seconds(work, *arguments):
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started


def medians(rounds, *measures):
    """Each measure's median. They take turns, so that a busy moment falls on all alike."""
    samples = [[measure(turn) for measure in measures] for turn in range(rounds)]
    return [median(each) for each in zip(*samples, strict=True)]


def megabytes(pid, field="VmRSS"):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) / 1024
