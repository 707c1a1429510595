"""Answers that are kept while one file is checked. A wrong one could make a file pass, so read this."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import TypeVar, TypeVarTuple, cast

from certrules.limits import METER, spend

Question = TypeVarTuple("Question")
Answer = TypeVar("Answer")
MOST_REMEMBERED = 20_000


def remembered(pure: Callable[[*Question], Answer]) -> Callable[[*Question], Answer]:
    """Reuse the answer of a pure function if the question is equal, as it often is on symmetric data.

    Unlike lru_cache, this keeps one question for each hash, so colliding hashes cannot slow it.
    """

    @wraps(pure)
    def answer(*question: *Question) -> Answer:
        spend(1)
        slot: Hashable = (pure, hash(question))
        known = METER.memory.get(slot)
        if known is None or known[0] != question:
            if len(METER.memory) >= MOST_REMEMBERED:
                METER.memory.clear()
            known = METER.memory[slot] = (question, pure(*question))
        return cast(Answer, known[1])

    return answer
