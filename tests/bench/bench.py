"""Prints speed ratios from a single run, as a Markdown table. Exits 1 if a row falls short."""

import argparse
import importlib
import os
import platform
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from markdown import print_header, print_row
from paper import EXAMPLES
from service import Refused, serve

BASELINE_FILES = ("oracle.py", "peer.py", "cases.py")


@dataclass(frozen=True)
class Measurement:
    """Two costs in one unit. Their ratio, theirs over ours, is what a row is judged by."""
    ours: float
    theirs: float
    unit: str


class WrongAnswer(Exception):
    """A fast reply earns nothing unless it is right."""


def forward_against_brute_force(method: str, rng: np.random.Generator) -> Measurement:
    """Example 1 at 2001 points, over HTTP, each time from another start."""
    oracle = importlib.import_module("oracle")
    example, case = EXAMPLES[1], oracle.EXAMPLES[1]
    tolerance, fronts = 1e-4, rng.uniform(0.09, 0.11, 15).tolist()
    request = example.forward | {"times": [example.end_time], "method": method,
                                 "tolerance": tolerance, "output": {"points": 2001}}
    with serve() as service:
        runs = [service.timed("/forward", request | {"initial": request["initial"] | {"front": at}})
                for at in fronts]

    oracle.solve(case, case.tanh_start, [0])  # compiles the solver, which is not to be timed
    start = time.perf_counter()
    truth = oracle.solve(case, partial(case.tanh_start, front=fronts[0]), [example.end_time])[0]
    brute_force = time.perf_counter() - start

    reply = runs[0][0]
    expected = truth(reply["x"])
    error = np.max(np.abs(reply["u"][0] - expected)) / np.max(np.abs(expected))
    if not error <= tolerance:
        raise WrongAnswer(f"the error is {error:.2g}, above the tolerance {tolerance:g}")
    return Measurement(1e3 * statistics.median(s for _, s in runs), 1e3 * brute_force, "ms")


@dataclass(frozen=True)
class Row:
    group: str
    work: str
    against: str
    least_ratio: float
    measure: Callable[[np.random.Generator], Measurement]
    needs_baselines: bool = False


ROWS = (
    Row("forward", "/forward asymptotic, example 1", "brute force", 1000,
        partial(forward_against_brute_force, "asymptotic"), needs_baselines=True),
    Row("forward", "/forward numerical, example 1, tolerance 1e-4", "brute force", 20,
        partial(forward_against_brute_force, "numerical"), needs_baselines=True),
)


def run(row: Row, seed: int | None, has_baselines: bool) -> bool:
    """Prints the row, and returns False if it falls short."""
    def report(verdict: str, ours: str = "", theirs: str = "", ratio: str = "") -> None:
        print_row(row.work, row.against, ours, theirs, ratio, f"{row.least_ratio:g}×", verdict)

    if row.needs_baselines and not has_baselines:
        report("skipped: needs --baselines DIR")
        return True
    try:
        cost = row.measure(np.random.default_rng(seed))
    except (Refused, WrongAnswer) as fault:
        report(f"failed: {fault}".strip())
        return False
    ratio = cost.theirs / cost.ours
    holds = ratio >= row.least_ratio
    report("holds" if holds else "short", f"{cost.ours:.4g} {cost.unit}",
           f"{cost.theirs:.4g} {cost.unit}", f"{ratio:.4g}×")
    return holds


def main() -> None:
    groups = sorted({row.group for row in ROWS})
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(groups)} (all)")
    parser.add_argument("--baselines", type=Path, metavar="DIR",
                        help=f"the folder that holds {', '.join(BASELINE_FILES)}")
    parser.add_argument("--seed", type=int, help="seed of the requests' data (a fresh one)")
    options = parser.parse_args()
    if set(options.groups) - set(groups):
        parser.error(f"GROUP must be one of: {', '.join(groups)}")
    if options.seed is not None and options.seed < 0:
        parser.error("--seed must be 0 or more")
    if options.baselines:
        missing = [name for name in BASELINE_FILES if not (options.baselines / name).is_file()]
        if missing:
            parser.error(f"{options.baselines} lacks {', '.join(missing)}")
        sys.path.append(str(options.baselines))

    print(f"{platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
          f"load {os.getloadavg()[0]:.1f} at the start\n")
    print_header("Work", "Against", "Ours", "Theirs", "Ratio", "Must reach", "Verdict")
    verdicts = [run(row, options.seed, options.baselines is not None)
                for row in ROWS if row.group in (options.groups or groups)]
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
