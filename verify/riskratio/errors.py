"""The one family of errors."""

from collections.abc import Iterator
from contextlib import contextmanager


class RiskRatioError(Exception):
    """Anything that riskratio refuses or finds false."""


class InputError(RiskRatioError, ValueError):
    """Bad input or usage. The message names the place and the cause."""


class LimitError(InputError):
    """The input is past a stated limit."""


class SignError(InputError):
    """A step needs a sign that is not the same for every value of the parameter or the symbols."""


class ProofError(RiskRatioError):
    """A step of a proof, or a check of our own result, failed."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any input error raised inside."""
    try:
        yield
    except InputError as error:
        # The same object goes on, since some errors carry more than their message.
        error.args = (f"{place}: {error}",)
        raise
