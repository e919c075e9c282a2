"""A short run of each target of the fuzzer."""

import pytest

from tests.fuzz import run_trial


@pytest.mark.parametrize(("target", "count"), [("files", 300), ("matrices", 150), ("trees", 400)])
def test_right_answers_or_refusals(target, count):
    accepted = sum(run_trial(target, 0, number) for number in range(count))
    assert count / 5 < accepted < count * 4 / 5
