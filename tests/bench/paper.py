"""The paper's three examples. Their models and priors are those in examples/."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from service import Json

Array = NDArray[np.float64]


def load(name: str) -> Json:
    request: Json = json.loads((Path(__file__).parents[2] / "examples" / name).read_text())
    return request


@dataclass(frozen=True)
class Example:
    forward: Json
    invert: Json
    source: Callable[[Array], Array]

    @property
    def end_time(self) -> float:
        return float(self.forward["times"][-1])


EXAMPLES = {
    1: Example(load("forward.json"), load("invert.json"), lambda x: np.array(x - x**2 + x**3)),
    2: Example(load("forward-2.json"), load("invert-2.json"), lambda x: np.sqrt(x - x**2)),
    3: Example(load("forward-3.json"), load("invert-3.json"),
               lambda x: np.array(x * np.sin(3 * np.pi * x))),
}
