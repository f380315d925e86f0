"""A pytest plugin, for CI: a skipped test fails, unless all it lacks is the shared data."""

import pytest

from tests.support.shared import NO_DATA, SHARED


def _refuse_skip(report):
    if report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2].removeprefix("Skipped: ")
        if reason != NO_DATA or SHARED.is_dir():
            report.outcome, report.longrepr = "failed", f"This must not be skipped: {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))
