"""Prints ratios from a single run, as a Markdown table. Exits 1 if a row falls short."""

import argparse
import os
import platform
import sys
from pathlib import Path

import numpy as np

import loads
import peers
from markdown import print_header, print_row
from result import WrongAnswer
from service import Refused

BASELINE_FILES = ("oracle.py", "peer.py", "cases.py")
NEED_BASELINES = (peers.invert, peers.floor, peers.forward)
GROUPS = {group.__name__: group for group in (
    *NEED_BASELINES, peers.cvode, loads.size, loads.workers, loads.polls, loads.site, loads.soak)}


def run(name: str, seed: int | None, has_baselines: bool) -> bool:
    """Prints the group's rows, and returns False if one falls short."""
    if GROUPS[name] in NEED_BASELINES and not has_baselines:
        print_row(name, "", "", "", "", "skipped: needs --baselines DIR")
        return True
    holds = True
    try:
        for row in GROUPS[name](np.random.default_rng(seed)):
            cells = [f"{float(f'{value:.3g}'):g}{row.unit}" if value else ""
                     for value in (row.figure, row.must, row.goal)]
            print_row(row.work, row.costs, *cells, row.verdict)
            holds &= row.verdict != "short"
    except (Refused, WrongAnswer) as fault:
        print_row(name, "", "", "", "", f"failed: {fault}".strip())
        return False
    return holds


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(GROUPS)} (all)")
    parser.add_argument("--baselines", type=Path, metavar="DIR",
                        help=f"the folder that holds {', '.join(BASELINE_FILES)}")
    parser.add_argument("--seed", type=int, help="seed of the requests' data (a fresh one)")
    options = parser.parse_args()
    if set(options.groups) - set(GROUPS):
        parser.error(f"GROUP must be one of: {', '.join(GROUPS)}")
    if options.seed is not None and options.seed < 0:
        parser.error("--seed must be 0 or more")
    if options.baselines:
        missing = [name for name in BASELINE_FILES if not (options.baselines / name).is_file()]
        if missing:
            parser.error(f"{options.baselines} lacks {', '.join(missing)}")
        sys.path.append(str(options.baselines))

    print(f"{platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
          f"load {os.getloadavg()[0]:.1f} at the start\n")
    print_header("Work", "Costs", "Measured", "Must reach", "Goal", "Verdict")
    verdicts = [run(name, options.seed, options.baselines is not None)
                for name in options.groups or GROUPS]
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
