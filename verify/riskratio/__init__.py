"""Exact risk ratios for weighted data selection in linear regression.

The names in `__all__` and `riskratio.strategies` are public, and nothing else is. See docs/library.md.

>>> import riskratio
>>> riskratio.optimum([[1, 1], [1, -1]], 1).ratio
Fraction(2, 1)
"""

import importlib as _importlib
import typing as _typing

from riskratio.errors import InputError, LimitError, ProofError, RiskRatioError, SignError

__version__ = "0.3.0"
__all__ = [
    "Algebraic",
    "Dataset",
    "Evaluation",
    "InputError",
    "Inspection",
    "LimitError",
    "Optimum",
    "ProofError",
    "RiskRatioError",
    "Selection",
    "SignError",
    "Surd",
    "__version__",
    "audit",
    "evaluate",
    "fuzz",
    "gamma",
    "inspect",
    "lemma",
    "optimum",
    "prove",
    "read_instance",
    "read_table",
    "search",
    "select",
    "theorems",
    "verify",
]

if _typing.TYPE_CHECKING:
    from riskratio.api.auditing import audit
    from riskratio.api.checking import verify
    from riskratio.api.data import Dataset, read_instance, read_table
    from riskratio.api.fuzzing import fuzz
    from riskratio.api.inspection import Inspection, gamma, inspect
    from riskratio.api.lemmas import lemma
    from riskratio.api.optima import optimum
    from riskratio.api.optimum_results import Optimum
    from riskratio.api.proving import prove
    from riskratio.api.searching import search
    from riskratio.api.selections import Evaluation, Selection, evaluate, select
    from riskratio.api.statements import theorems
    from riskratio.exact.public import Algebraic, Surd
else:
    # Every command imports this file, so each name is loaded at its first use.
    _HOMES = {
        "api.auditing": ("audit",),
        "api.checking": ("verify",),
        "api.data": ("Dataset", "read_instance", "read_table"),
        "api.inspection": ("Inspection", "gamma", "inspect"),
        "api.optima": ("optimum",),
        "api.optimum_results": ("Optimum",),
        "api.selections": ("Evaluation", "Selection", "evaluate", "select"),
        "api.statements": ("theorems",),
        "exact.public": ("Algebraic", "Surd"),
        "api.proving": ("prove",),
        "api.searching": ("search",),
        "api.fuzzing": ("fuzz",),
        "api.lemmas": ("lemma",),
    }

    def __getattr__(name):
        if name == "strategies":
            return _importlib.import_module(f"{__name__}.strategies")
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(_importlib.import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*__all__, "strategies"]
