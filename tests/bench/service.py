"""A daemon of our own on a free loopback port, and timed requests to it."""

import http.client
import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlsplit

Json = dict[str, Any]


class Refused(Exception):
    """The service answered, but not with 200."""


@dataclass(frozen=True)
class Service:
    link: http.client.HTTPConnection

    def timed(self, route: str, request: Json) -> tuple[Json, float]:
        """The reply and its seconds on the wire, which leave out Python's own JSON work."""
        body = json.dumps(request).encode()
        start = time.perf_counter()
        self.link.request("POST", route, body, {"Content-Type": "application/json"})
        response = self.link.getresponse()
        content = response.read()
        seconds = time.perf_counter() - start
        if response.status != 200:
            raise Refused(f"{route} answered {response.status}: {content.decode()}")
        return json.loads(content), seconds

    def post(self, route: str, request: Json) -> Json:
        return self.timed(route, request)[0]


@contextmanager
def serve(*options: str) -> Iterator[Service]:
    """Runs the binary that the environment's AERD names. It connects at the first request."""
    command = [os.environ["AERD"], "serve", "--host", "127.0.0.1", "--port", "0", *options]
    with TemporaryDirectory() as folder, subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True,
        env={**os.environ, "AERD_DB": f"{folder}/aerd.db", "AERD_LOG": "errors"},
    ) as daemon:
        try:
            greeting = daemon.stdout.readline() if daemon.stdout else ""
            if not greeting:
                raise SystemExit(f"{command[0]} did not start.")
            address = urlsplit(greeting.split()[-1]).netloc
            with closing(http.client.HTTPConnection(address, timeout=120)) as link:
                yield Service(link)
        finally:
            daemon.terminate()
