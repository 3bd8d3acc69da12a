"""A few easy cases of the deep run on graphs that are too large for an oracle."""

import pytest

from tests.deep.large import check_case


# Each family, with and without include and connected, on 60 to 400 vertices, at k from 1 to 256.
@pytest.mark.parametrize("number", [1, 2, 3, 6, 7, 10, 12, 14, 16, 17, 19, 20, 21, 22, 24, 30])
def test_every_way_of_solving_agrees_with_a_verified_certificate(number):
    counts = check_case(number, seconds=300, host_seconds=0.05)
    assert not counts["runs of the default solver at their time limit"]
    assert any(name.startswith("optima verified") for name in counts)
