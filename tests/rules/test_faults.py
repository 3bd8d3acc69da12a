"""The faults that `make verify` plants still fit the kernels, which hold no trace of them."""

import pytest

from tests.deep.faults import KERNELS, listed_faults, with_faults

FAULTS = listed_faults()


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_a_fault_has_just_one_place(fault):
    assert "planted_fault" not in (KERNELS / fault.file).read_text()
    assert with_faults(fault.file, FAULTS).count(f"planted_fault == {FAULTS.index(fault)})") == 1
