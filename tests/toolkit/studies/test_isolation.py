import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import mishaps
from tests.support.commands import ENVIRONMENT, wait_until
from toolkit.solve.settings import Settings
from toolkit.studies.batch import Order, solve_chunk
from toolkit.studies.capped import call_capped
from toolkit.studies.cluster import WARM
from toolkit.studies.feed import Item
from toolkit.studies.plan import Contender, Instance, Job, Limits
from toolkit.studies.sources import Generated, Query
from toolkit.studies.study import run_study

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.fixture(autouse=True)
def no_process_is_left():
    """A process that has loaded the solvers would count against the next test's memory cap."""
    yield
    WARM.close()


@pytest.mark.parametrize(
    ("function", "seconds", "failure"),
    [
        (mishaps.die, 600, "crashed"),
        (mishaps.hang, 0.2, "out-of-time"),
        pytest.param(mishaps.swell_in_a_child, 300, "out-of-memory", marks=needs_proc),
    ],
)
def test_the_caps_hold(function, seconds, failure):
    assert WARM.call(call_capped, function, seconds, 200).failure == failure


@pytest.mark.parametrize(("excused", "ending"), [(61, ("done", None)), (59, (None, "out-of-time"))])
def test_excused_time_does_not_count(excused, ending):
    assert WARM.call(mishaps.dawdle_under_a_cap, 100, excused, 40)[:2] == ending


def test_a_crash_is_a_row_and_the_study_goes_on(tmp_path):
    instance = Instance("g", Generated("tree", 5))
    contenders = Contender("dies", solve=mishaps.die), Contender.named("tree")
    study = run_study([Job(instance, one, Limits()) for one in contenders], tmp_path, parallel=1)
    assert [row.status for row in study.rows] == ["crashed", "optimal"]


def test_a_crash_in_a_batch_costs_one_graph():
    chunk = [Item("f", 1, mishaps.Poison(b"Bw")), Item("f", 2, b"Bw")]
    solved = solve_chunk(Order(Query(), Settings(workers=1)), 7, chunk)
    lines = map(json.loads, solved.lines.splitlines())
    assert [(line["position"], line["status"]) for line in lines] == [(7, "error"), (8, "optimal")]


@needs_proc
def test_a_busy_worker_ends_with_its_parent(tmp_path):
    script = (
        "import sys; from tests.support import mishaps; from toolkit.studies.cluster import WARM;"
        "WARM.call(mishaps.sign_and_hang, sys.argv[1])"
    )
    signature = tmp_path / "pid"
    with subprocess.Popen([sys.executable, "-c", script, signature], env=ENVIRONMENT) as parent:
        try:
            wait_until(signature.exists)
        finally:
            parent.kill()

    def has_ended():
        try:
            return ") Z " in Path(f"/proc/{signature.read_text()}/stat").read_text()
        except OSError:
            return True

    wait_until(has_ended)
