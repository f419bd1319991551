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

    @property
    def verdict(self) -> str:
        if not self.must:
            return "for reference"
        sign = 1 if self.goal > self.must else -1
        if sign * self.figure >= sign * self.goal:
            return "goal"
        return "holds" if sign * self.figure >= sign * self.must else "short"


class WrongAnswer(Exception):
    """A fast reply earns nothing unless it is right."""


def speedup(work: str, ours: float, theirs: float, must: float, goal: float) -> Result:
    return Result(work, f"{1e3 * ours:.3g} ms against {1e3 * theirs:.4g} ms", theirs / ours, "×",
                  must, goal)


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
