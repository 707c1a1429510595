"""The checker's limits that a dataset alone shows to be passed, so that no certificate is built in vain."""

from flint import fmpq

import certcheck
from certwords.refusals import limit_text
from riskratio.errors import LimitError
from riskratio.regression.dataset import ExactDataset

# As measured on Gaussian tables, the numbers in an elimination have a little more than this share of the
# bits of its solution.
_MEAN_LENGTH = 0.43


def check_certifiable(data: ExactDataset) -> None:
    """Refuse data whose certificate would pass a limit of the checker.

    Each amount is too low if anything, so a certificate that passes here may still be past a limit.
    """
    # The allowance of steps grows with the file, so take that of the largest.
    limits = certcheck.limits_for(certcheck.MAX_BYTES)
    _check("MAX_DIMENSION", data.dim + 1, limits)
    _check("MAX_ITEMS", data.size * (data.dim + 2 + (data.masses is not None)), limits)
    _check("MAX_WORK", _steps_of_the_fit(data), limits)


def _check(limit: str, amount: int, limits: dict[str, int]) -> None:
    if amount > limits[limit]:
        cause = limit_text(limit, limits[limit])
        raise LimitError(f"the checker could not finish a certificate of this data: past {cause}")


def _steps_of_the_fit(data: ExactDataset) -> int:
    """The checker solves the normal equations by elimination, and pays for each operation by its length."""
    if data.varies:
        return 0
    lengths = [w.p.bit_length() + w.q.bit_length() for w in data.minimizer if isinstance(w, fmpq)]
    bits = _MEAN_LENGTH * sum(lengths) / data.dim
    density = sum(bool(entry) for row in data.moment for entry in row) / data.dim**2
    operations = 2 / 3 * data.rank**3 * density**2
    return int(operations * (1 + bits / 2**8 + bits**2 / 2**19))
