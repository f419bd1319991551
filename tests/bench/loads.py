"""The service against itself: size, workers, polls and overload."""

import json
import os
import re
import subprocess
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from statistics import median

import numpy as np

from paper import EXAMPLES, Array, load
from result import Result, WrongAnswer, seconds_of
from service import Json, Service, serve

POLL = "/sites/a/reconstruction"


@cache
def profile(points: int) -> Array:
    with serve() as service:
        request = EXAMPLES[3].forward | {"times": [0.2], "output": {"points": points}}
        return np.array(service.post("/forward", request)["u"][0])


def example_3(rng: np.random.Generator, points: int = 500) -> Json:
    """With fresh noise, and ten digits to a number, as instruments and spreadsheets give."""
    u = profile(points) * (1 + rng.uniform(-0.999e-3, 0.999e-3, points))
    readings = {"x": np.linspace(0, 1, points).round(10).tolist(), "u": u.round(9).tolist()}
    return EXAMPLES[3].invert | {"measurements": readings, "output": {"points": 101}}


def size(rng: np.random.Generator) -> Iterator[Result]:
    costs = []
    for points in (10**4, 10**5, 10**6):
        with serve("--workers", "1") as service:
            idle = service.megabytes("VmRSS")
            seconds = median(service.timed("/invert", example_3(rng, points))[1] for _ in range(3))
            costs.append((seconds, service.megabytes("VmHWM")))
    for step, ((t0, m0), (t1, m1)) in zip(("10⁴ → 10⁵", "10⁵ → 10⁶"), zip(costs, costs[1:])):
        yield Result(f"{step} readings: time", f"{1e3 * t0:.0f} → {1e3 * t1:.0f} ms", t1 / t0, "×",
                     12, 10)
        yield Result(f"{step} readings: peak memory", f"{m0:.0f} → {m1:.0f} MB", m1 / m0, "×",
                     12, 10)
    yield Result("A million readings: peak memory", "", costs[-1][1], " MB", 400, 150)
    yield Result("Idle service: resident memory", "", idle, " MB", 20, 10)


def rate_with(count: int, bodies: list[bytes]) -> float:
    with serve("--workers", str(count)) as service, ThreadPoolExecutor(4) as clients:
        def post(body: bytes) -> None:
            if service.another().send("POST", "/invert", body)[0] != 200:
                raise WrongAnswer("a request was refused")

        return len(bodies) / seconds_of(lambda: list(clients.map(post, bodies)))


def workers(rng: np.random.Generator) -> Iterator[Result]:
    bodies = [json.dumps(example_3(rng, 5000)).encode() for _ in range(60)]
    rounds = [(rate_with(1, bodies), rate_with(2, bodies)) for _ in range(3)]
    one, two = np.median(rounds, axis=0)
    yield Result("Two workers against one", f"{two:.1f} against {one:.1f} requests/s", two / one,
                 "×", 1.7, 1.95)


def wrk(service: Service, path: str, connections: int) -> tuple[float, float]:
    """Requests a second, and the 99th percentile of their seconds."""
    report = subprocess.check_output(
        ["wrk", "--threads=1", f"--connections={connections}", "--duration=2s", "--latency",
         f"http://{service.address}{path}"], text=True)
    found = re.search(r"99%\s+([\d.]+)(us|ms|s).*Requests/sec:\s+([\d.]+)", report, re.DOTALL)
    if not found or "Non-2xx" in report:
        raise WrongAnswer(report)
    return float(found[3]), float(found[1]) * {"us": 1e-6, "ms": 1e-3, "s": 1}[found[2]]


@contextmanager
def crowd(count: int, step: Callable[[Service, int], object], service: Service) -> Iterator[None]:
    """Clients that each repeat `step` meanwhile."""
    done = threading.Event()

    def repeat(client: int) -> None:
        own = service.another()
        while not done.is_set():
            step(own, client)

    with ThreadPoolExecutor(count) as clients:
        running = [clients.submit(repeat, client) for client in range(count)]
        try:
            yield
        finally:
            done.set()
        for client in running:
            client.result()


def polls(rng: np.random.Generator) -> Iterator[Result]:
    settings = example_3(rng)
    snapshot = settings.pop("measurements") | {"time": 0}
    heavy = json.dumps(EXAMPLES[3].forward | {"method": "numerical", "tolerance": 1e-10}).encode()
    with serve() as service:
        service.send("PUT", "/sites/a", json.dumps(settings).encode())
        service.send("POST", "/sites/a/measurements", json.dumps(snapshot).encode())
        service.send("GET", POLL, headers={"Prefer": "wait=30"})
        rounds = [(wrk(service, POLL, 16)[0], wrk(service, "/healthz", 16)[0]) for _ in range(3)]
        poll, probe = np.median(rounds, axis=0)
        yield Result("Polls against /healthz", f"{poll:.0f} against {probe:.0f} requests/s",
                     poll / probe, "×", 0.5, 0.9)
        idle = median(wrk(service, POLL, 16)[1] for _ in range(3))
        clients = 2 * service.workers()
        with crowd(clients, lambda own, _: own.send("POST", "/forward", heavy), service):
            busy = median(wrk(service, POLL, 16)[1] for _ in range(3))
        yield Result("p99 of a poll, workers busy against idle",
                     f"{1e3 * busy:.2f} against {1e3 * idle:.2f} ms", busy / idle, "×", 5, 2)


def site(rng: np.random.Generator) -> Iterator[Result]:
    """The example site, with a full window, in the database that BENCH_DB names or in SQLite."""
    readings, path = load("river.json")["measurements"], f"/sites/bench-{time.time_ns()}"
    clean = np.convolve(np.pad(readings["u"], 3, "edge"), np.ones(7) / 7, "valid")
    wait, runs = {"Prefer": "wait=30"}, []
    with serve(*(("--db", os.environ["BENCH_DB"]) if "BENCH_DB" in os.environ else ())) as service:
        service.send("PUT", path, json.dumps(load("site.json")).encode())
        poll = partial(service.send, "GET", f"{path}/reconstruction", headers=wait)
        for hour in range(74):
            u = (clean + rng.uniform(-0.015, 0.015, len(clean))).round(3).tolist()
            body = json.dumps(readings | {"time": hour, "u": u}).encode()
            post = partial(service.send, "POST", f"{path}/measurements", body)
            runs.append([seconds_of(step) for step in (post, poll, poll)])
        if json.loads(poll()[1])["snapshots"]["count"] != 24:
            raise WrongAnswer("the window was not pooled")
        sizes = [len(service.send("GET", f"{path}/{series}?limit=1")[1])
                 for series in ("measurements", "history")]
        service.send("DELETE", path)
    works = (f"Site: storing 101 readings, which keep {sum(sizes)} bytes with their history",
             "Site: a refresh of 24 such snapshots", "Site: a poll that asks the database")
    for work, seconds in zip(works, np.median(runs[24:], axis=0)):
        yield Result(work, "", 1e3 * seconds, " ms", 0, 0)


def soak(rng: np.random.Generator) -> Iterator[Result]:
    """A minute with ten clients for each place in the service."""
    bodies = [json.dumps(example_3(rng, points)).encode() for points in (100, 500, 2000, 5000)]
    statuses: Counter[int] = Counter()
    with serve("--workers", "2", "--queue", "2") as service:
        alone = [service.send("POST", "/invert", body)[1] for body in bodies]

        def step(own: Service, client: int) -> None:
            status, content = own.send("POST", "/invert", bodies[client % len(bodies)])
            statuses[status] += 1
            if status != 503 and content != alone[client % len(bodies)]:
                raise WrongAnswer(f"a reply with status {status} differs from the one alone")

        memory = []
        with crowd(40, step, service):
            for _ in range(60):
                time.sleep(1)
                memory.append(service.megabytes("VmRSS"))
    early, late = median(memory[5:20]), median(memory[45:])
    yield Result(f"Soak, {statuses[200]} served and {statuses[503]} refused: growth of memory",
                 f"{early:.1f} → {late:.1f} MB", late / early, "×", 1.1, 1.05)
