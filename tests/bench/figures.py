"""Prints our figures beside those of Chaikovskii and Zhang, as a Markdown table."""

import argparse
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from markdown import print_header, print_row
from paper import EXAMPLES, Array, Example
from service import Json, Refused, Service, serve

TRUTH: Json = {"method": "numerical", "tolerance": 1e-7}
METHODS = ("classic", "auto")
PRINTED_FORWARD_ERRORS = {1: 0.0586, 2: 0.0386, 3: 0.0411}


@dataclass(frozen=True)
class Inversion:
    example: int
    label: str
    level: float
    printed_error: float
    printed_delta1: float
    time: float = 0.2
    gap: tuple[float, float] = (0, 0)


INVERSIONS = (
    Inversion(1, "u and w, 1 %", 0.01, 0.0076, 0.0641),
    Inversion(2, "u and w, 1 %", 0.01, 0.0297, 0.2552),
    Inversion(3, "u alone, 0.1 %", 0.001, 0.0233, 5.7082),
    Inversion(3, "u alone, 1 %", 0.01, 0.0894, 6.4588),
    Inversion(3, "u alone, 1 %, gap", 0.01, 0.0722, 6.25, time=0.17, gap=(0.77, 0.87)),
)


def relative_error(values: ArrayLike, truth: ArrayLike) -> float:
    return float(np.linalg.norm(np.subtract(values, truth)) / np.linalg.norm(truth))


def true_solution(service: Service, request: Json) -> Json:
    reply = service.post("/forward", request | TRUTH)
    if reply["error_estimate"] > TRUTH["tolerance"]:
        raise SystemExit(f"The reference solution missed its tolerance: {reply['warnings']}")
    return reply


def forward_errors(service: Service, example: Example, initial: Json) -> list[float]:
    """Each method's L2 error over space and time, by the midpoint rule in time."""
    steps = 60
    times = (np.arange(steps) + 0.5) * example.end_time / steps
    request = example.forward | {
        "initial": initial, "times": times.tolist(), "output": {"points": 4001}}
    truth = np.array(true_solution(service, request)["u"])
    replies = (service.post("/forward", request | {"method": method}) for method in METHODS)
    return [relative_error(reply["u"], truth) for reply in replies]


def noisy_requests(service: Service, case: Inversion, draws: int, seed: int) -> list[Json]:
    example, rng = EXAMPLES[case.example], np.random.default_rng(seed)
    layout = example.invert["measurements"]
    x = [at for at in layout["x"] if not case.gap[0] < at < case.gap[1]]
    truth = true_solution(service, example.forward | {"times": [case.time], "output": {"x": x}})

    def readings() -> Json:
        return {"x": x} | {
            name: (truth[name][0] * (1 + case.level * rng.uniform(-1, 1, len(x)))).tolist()
            for name in ("u", "w") if name in layout}

    settings = example.invert | {
        "noise": example.invert["noise"] | {"level": case.level}, "output": {"points": 1001}}
    return [settings | {"measurements": readings()} for _ in range(draws)]


def inverse_medians(service: Service, example: Example, requests: list[Json]) -> Array:
    """The source's relative L2 error, and Δ1."""
    def figures(reply: Json) -> tuple[float, float]:
        error = relative_error(reply["f"], example.source(np.array(reply["x"])))
        return error, np.inf if reply["delta1"] is None else reply["delta1"]

    return np.asarray(np.median([figures(service.post("/invert", r)) for r in requests], axis=0))


def print_figures(example: int, figure: str, printed: float | None, ours: list[float]) -> None:
    print_row(str(example), figure, "" if printed is None else f"{printed:g}",
              *(f"{value:#.2g}" for value in ours))


def print_table(service: Service, draws: int, seed: int) -> None:
    print_header("Example", "Figure", "Paper", *(f"`{method}`" for method in METHODS))
    for number, example in EXAMPLES.items():
        start = example.forward["initial"]
        print_figures(number, "Error of u, the paper's start", PRINTED_FORWARD_ERRORS[number],
                      forward_errors(service, example, start))
        print_figures(number, "Error of u, formed start", None,
                      forward_errors(service, example, {"front": start["front"]}))
    for case in INVERSIONS:
        requests = noisy_requests(service, case, draws, seed)
        errors, delta1 = zip(*(
            inverse_medians(service, EXAMPLES[case.example], [r | {"method": m} for r in requests])
            for m in METHODS))
        print_figures(case.example, f"Error of f; {case.label}", case.printed_error, list(errors))
        print_figures(case.example, f"Δ1; {case.label}", case.printed_delta1, list(delta1))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/figures", description=__doc__)
    parser.add_argument("--draws", type=int, default=100, help="noise draws for each median (100)")
    parser.add_argument("--seed", type=int, default=1, help="seed of the noise (1)")
    options = parser.parse_args()
    if options.draws < 1 or options.seed < 0:
        parser.error("--draws must be 1 or more, and --seed 0 or more")
    try:
        with serve() as service:
            print_table(service, options.draws, options.seed)
    except Refused as refusal:
        raise SystemExit(str(refusal)) from None


if __name__ == "__main__":
    main()
