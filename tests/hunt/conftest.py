import sys

import pytest


@pytest.fixture(autouse=True)
def without_scipy(monkeypatch):
    """As in the program itself, cma is spared the slow import. Other tests get scipy back."""
    monkeypatch.setitem(sys.modules, "scipy.stats", None)
