"""When a test runs: what it does if the machine lacks something, and what waits for a release."""

import os

import pytest


def skip_unless_ci(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def sampled(cases, *always):
    """Parameters of which `make test` runs only `always`. `make release` runs them all."""
    cases = list(cases)
    assert always and all(case in cases for case in always)
    return [
        pytest.param(
            *(case if isinstance(case, tuple) else [case]),
            marks=[] if case in always else [pytest.mark.sweep],
        )
        for case in cases
    ]
