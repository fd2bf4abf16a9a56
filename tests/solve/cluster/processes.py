"""A real scheduler and workers, each a process of its own that listens on loopback only."""

import json
import subprocess
import sys
import time
from pathlib import Path

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.workers = []
        contact = self.folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", contact)
        try:
            wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        except BaseException:
            self.close()
            raise
        self.address = json.loads(contact.read_text())["address"]

    def _start(self, *arguments):
        with open(self.folder / "log.txt", "ab") as log:
            command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK]
            return subprocess.Popen(command, stdout=log, stderr=log, cwd=self.folder)

    def scale(self, client, count):
        """Starts workers until `count` are alive, with one thread each."""
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        for _ in range(count - len(self.workers)):
            alone = ["--no-nanny", "--nthreads", 1, "--local-directory", self.folder]
            self.workers.append(self._start("worker", self.address, *alone))
        wait_for(lambda: len(client.nthreads()) == count)

    def kill(self, process):
        process.kill()
        process.wait()

    def close(self):
        for process in [*self.workers, self.scheduler]:
            self.kill(process)


def wait_for(condition, seconds=120):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.05)
