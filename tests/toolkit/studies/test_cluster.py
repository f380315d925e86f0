"""A real Dask scheduler and its workers, on loopback."""

import contextlib
import json
import signal
import subprocess
import sys

import pytest

from tests.support.commands import (
    ENVIRONMENT,
    PATIENCE,
    TOOLKIT,
    json_lines,
    line_count,
    run,
    wait_until,
)
from tests.support.streams import atlas_lines

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextlib.contextmanager
def started(*command, **options):
    with subprocess.Popen(command, env=ENVIRONMENT, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def dask(folder, *arguments, hidden):
    """A Dask process that cannot import the modules in `hidden`."""
    script = (
        f"import sys; sys.modules |= dict.fromkeys({hidden});from dask.__main__ import main; main()"
    )
    command = sys.executable, "-c", script, *arguments, *LOOPBACK
    return started(*command, cwd=folder, stderr=subprocess.DEVNULL)


def start_scheduler(stack, folder, hidden=()):
    card = folder / "scheduler.json"
    options = "--port", "0", "--scheduler-file", card
    scheduler = stack.enter_context(dask(folder, "scheduler", *options, hidden=hidden))
    wait_until(lambda: card.exists() and card.read_text().endswith("}"))
    return scheduler, json.loads(card.read_text())["address"]


def start_worker(stack, folder, address, hidden=()):
    options = "--nthreads", "1", "--no-nanny"
    return stack.enter_context(dask(folder, "worker", address, *options, hidden=hidden))


@pytest.mark.parametrize("lacking", ["the scheduler", "a worker"])
def test_a_cluster_without_the_package_is_one_message(lacking, tmp_path):
    (tmp_path / "g.txt").write_text("a b\n")
    hidden = ["toolkit", "numpy"]  # Dask warns at length of a missing numpy
    with contextlib.ExitStack() as stack:
        _, address = start_scheduler(stack, tmp_path, hidden * (lacking == "the scheduler"))
        worker = start_worker(stack, tmp_path, address, hidden) if lacking == "a worker" else None
        for command in "batch", "compare":
            done = run(command, "g.txt", "--scheduler", address, "--output", command, cwd=tmp_path)
            (message,) = done.stderr.splitlines()
            assert done.returncode == 2 and f"{lacking} cannot import toolkit" in message
        assert worker is None or worker.poll() is None
    assert not line_count(tmp_path / "batch") + line_count(tmp_path / "compare" / "runs.jsonl")


def test_work_survives_a_worker_and_a_lost_scheduler_is_one_message(tmp_path):
    here, there = tmp_path / "client", tmp_path / "cluster"
    here.mkdir()
    there.mkdir()
    graphs, values = zip(*atlas_lines().items(), strict=True)
    with contextlib.ExitStack() as stack:
        scheduler, address = start_scheduler(stack, there)
        workers = [start_worker(stack, there, address) for _ in range(2)]
        output = here / "out.jsonl"
        command = *TOOLKIT, "batch", "-", "--scheduler", address
        with distributed.Client(address, set_as_default=False) as watcher:
            watcher.wait_for_workers(2, timeout=PATIENCE)
            for worker in workers:  # frozen, they keep their work until one of them is killed
                worker.send_signal(signal.SIGSTOP)
            with started(*command, "--output", output, stdin=subprocess.PIPE) as batch:
                batch.stdin.write("".join(graphs).encode())
                batch.stdin.flush()
                wait_until(lambda: all(watcher.processing().values()))
                workers[0].kill()
                workers[1].send_signal(signal.SIGCONT)
                batch.stdin.close()
                assert batch.wait(PATIENCE) == 0
        found = [(line["position"], line["value"]) for line in json_lines(output)]
        assert found == [*enumerate(values, 1)]

        (here / "g.txt").write_text("a b\nb c\n")
        (here / "w.csv").write_text("a,1\nb,2\nc,4\n")
        options = "--vertex-weights", "w.csv", "--methods", "tree", "--scheduler", address
        assert run("compare", "g.txt", *options, "--output", "out", cwd=here).returncode == 0
        assert [row["value"] for row in json_lines(here / "out" / "runs.jsonl")] == [7]

        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        with started(*command, text=True, **pipes) as batch:
            print("Bw\n" * 5, file=batch.stdin, flush=True)
            assert json.loads(batch.stdout.readline())["value"] == 2
            scheduler.kill()
            scheduler.wait()
            errors = batch.communicate("Bw\n", timeout=PATIENCE)[1]
        assert batch.returncode == 2, errors
        assert "the cluster failed" in errors and "Traceback" not in errors
