"""What the benchmark's groups share."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    """`figure` should reach `must`, and better `goal`. It may be a ratio of the two costs."""
    work: str
    costs: str
    figure: float
    unit: str
    must: float
    goal: float

    def reaches(self, target: float) -> bool:
        return self.figure >= target if self.goal > self.must else self.figure <= target


class WrongAnswer(Exception):
    """A fast reply earns nothing unless it is right."""


def speedup(work: str, ours: float, theirs: float, must: float, goal: float) -> Result:
    return Result(work, f"{1e3 * ours:.3g} ms against {1e3 * theirs:.4g} ms", theirs / ours, "×",
                  must, goal)


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
