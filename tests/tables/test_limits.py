import pytest

from examples import read_table
from riskratio.errors import LimitError
from riskratio.tables.limits import MAX_BYTES

PAST = {
    "5,000,000 rows": lambda: "1,2\n" * 5_001_000,
    "1,001 columns, past the limit of 1,000": lambda: "1," * 1000 + "1\n",
    "line 1 is past the limit of 1,000 columns": lambda: "1," * 2_000_000,
    "cells, past the limit": lambda: ("1," * 999 + "1\n") * 5 + "1\n" * 60_000,
    "line 2: a cell has more than 1,000,000 characters": lambda: "1,2\n1," + "1" * 1_000_001,
    "line 1, column 2: a number has more than 100,000 digits": lambda: "1," + "1" * 100_001,
    "line 2, column 2: a number has more than 100,000 digits": lambda: "1,2\n1,9^200000",
    "exponent": lambda: "1,1e-10001",
    "operators": lambda: "1," + "1+" * 2001 + "1",
    "nested": lambda: "1,2*" + "(" * 50 + "1" + ")" * 50,
    "line 1001, column 2: .* digits in all": lambda: "1,1e9999\n" * 2000,
    "common denominator": lambda: "".join(f"1,1/{p}^30000\n" for p in (3, 7, 11, 13, 17)),
    "line 9, column 2: more than 8 independent": lambda: "".join(
        f"1,sqrt({p})\n" for p in (2, 3, 5, 7, 11, 13, 17, 19, 23)
    ),
}


@pytest.mark.parametrize("message", PAST)
def test_past_a_limit(read, message):
    with pytest.raises(LimitError, match=message):
        read(PAST[message]())


def test_a_huge_file_is_not_read(tmp_path):
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(LimitError, match="bytes"):
        read_table(tmp_path / "sparse")


def test_at_the_limits(read):
    assert read("1," * 999 + "1\n").data.dim == 999
    assert len(str(read("1e10000," + "7" * 100_000).data.labels[0])) == 100_000
    assert read("".join(f"1,sqrt({n})\n" for n in range(1, 23))).data.size == 22
