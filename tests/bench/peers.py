"""Single requests over HTTP, against other programs that do the same work."""

import importlib
import itertools
import math
import os
import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from paper import EXAMPLES, Array
from result import Result, WrongAnswer, seconds_of, speedup
from service import Json, Service, serve

TOLERANCE = 1e-4
END = EXAMPLES[1].end_time


def invert(rng: np.random.Generator) -> Iterator[Result]:
    cases, peer = importlib.import_module("cases"), importlib.import_module("peer")
    for number, bounds, must, goal in ((2, True, 50, 200), (3, True, 20, 100), (3, False, 10, 50)):
        options = {"bounds": bounds, "output": {"points": 101}}
        requests = [cases.example(number, rng, level=1e-3) | options for _ in range(15)]
        with serve() as service:
            runs = [(*service.timed("/invert", request), seconds_of(partial(peer.invert, request)))
                    for request in requests]
        for reply, _, _ in runs:
            truth = EXAMPLES[number].source(np.array(reply["x"]))
            if np.linalg.norm(reply["f"] - truth) > 0.2 * np.linalg.norm(truth):
                raise WrongAnswer(f"example {number} is off by more than a fifth")
        yield speedup(f"/invert, example {number}, {'with' if bounds else 'no'} bounds; SciPy",
                      median(run[1] for run in runs), median(run[2] for run in runs), must, goal)


def floor(rng: np.random.Generator) -> Iterator[Result]:
    """What a service that did no work would score on example 2: the client's and kernel's share."""
    cases, peer = importlib.import_module("cases"), importlib.import_module("peer")
    with serve() as service:
        runs = [(seconds_of(partial(peer.invert, cases.example(2, rng, level=1e-3))),
                 seconds_of(partial(service.send, "GET", "/healthz"))) for _ in range(15)]
    theirs, ours = np.median(runs, axis=0)
    yield speedup("/healthz, timed as above; SciPy on example 2", ours, theirs, 0, 0)


def forward_request(front: float, method: str, tolerance: float, points: int) -> Json:
    request = EXAMPLES[1].forward
    return request | {"times": [END], "method": method, "tolerance": tolerance,
                      "initial": request["initial"] | {"front": front},
                      "output": {"points": points}}


def error_of(u: Array, truth: Array) -> float:
    return float(np.max(np.abs(u - truth)) / np.max(np.abs(truth)))


def time_forward(service: Service, method: str, fronts: list[float], truth: Array) -> float:
    """Each run has another start. `truth` belongs to the first."""
    runs = [service.timed("/forward", forward_request(front, method, TOLERANCE, len(truth)))
            for front in fronts]
    error = error_of(np.array(runs[0][0]["u"][0]), truth)
    if not error <= TOLERANCE:
        raise WrongAnswer(f"the error is {error:.2g}, above the tolerance {TOLERANCE:g}")
    return median(seconds for _, seconds in runs)


def forward(rng: np.random.Generator) -> Iterator[Result]:
    oracle = importlib.import_module("oracle")
    case, fronts = oracle.EXAMPLES[1], rng.uniform(0.09, 0.11, 15).tolist()
    solve = partial(oracle.solve, case, partial(case.tanh_start, front=fronts[0]), [END])
    truth = solve()[0](np.linspace(0, 1, 2001))  # also compiles the solver, which is not timed
    theirs = seconds_of(solve)
    with serve() as service:
        for method, must, goal in (("asymptotic", 1000, 10000), ("numerical", 20, 100)):
            yield speedup(f"/forward {method}, example 1; brute force",
                          time_forward(service, method, fronts, truth), theirs, must, goal)


def cheapest_cvode(service: Service, front: float) -> tuple[float, int]:
    """The seconds and cells of the first grid, and its loosest setting, that meet the tolerance."""
    program = Path(os.environ["BASELINE_BUILD"]) / "tests/bench/cvode"
    for cells in (round(4000 * math.sqrt(2) ** step) for step in range(8)):
        exact = service.post("/forward", forward_request(front, "numerical", 1e-7, cells + 1))
        before = math.inf
        for digits in itertools.count(6):
            arguments = map(str, (program, cells, 10.0**-digits, front, END))
            seconds, *u = map(float, subprocess.check_output(list(arguments)).split())
            error = error_of(np.array(u), np.array(exact["u"][0]))
            if error <= TOLERANCE:
                return seconds, cells
            if error > 0.7 * before:  # the grid is what errs
                break
            before = error
    raise WrongAnswer("CVODE and the numerical solver do not agree")


def cvode(rng: np.random.Generator) -> Iterator[Result]:
    fronts = rng.uniform(0.09, 0.11, 15).tolist()
    with serve() as service:
        exact = service.post("/forward", forward_request(fronts[0], "numerical", 1e-7, 2001))
        ours = time_forward(service, "numerical", fronts, np.array(exact["u"][0]))
        theirs, cells = cheapest_cvode(service, fronts[0])
    yield speedup(f"/forward numerical, example 1; CVODE on {cells} cells", ours, theirs, 10, 50)
