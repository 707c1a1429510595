"""Push the closest examples of a run towards the bound.

An example has a structure (which rays, which case) and numbers (masses, flows, anything else that was drawn).
The climb is a local search from many starts. It repeats three things:

1. Jump. Change the structure of one of the best examples, or of a known extreme, at random.
2. Start. Begin an ascent from each of a few good examples, drawn or jumped to, of unlike structure.
   An ascent moves the numbers by Nelder-Mead, and keeps the structure.
3. Halve. Give all these ascents a few steps, the better half more, and the best of all so far most.

Floats propose each step. The step is rounded to rationals and the statement runs on it exactly, so a float
never decides. The search may settle on a lower peak, which is why a pass is only evidence.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from random import Random

from riskratio.fuzzing.ascent import Ascent
from riskratio.fuzzing.coordinates import is_quantity, stepped
from riskratio.fuzzing.examples import Choice, Example
from riskratio.fuzzing.trials import Judge, Reading
from riskratio.generators.moves import jumped
from riskratio.generators.realization import gradient_rays, supports
from riskratio.regression.dataset import ExactDataset

# Each round of the halving: the share of the starts that take part, and the steps of each.
_EARLY_ROUNDS, _LAST_ROUND = ((1, 40), (0.5, 80)), (0.25, 200)
_MOST_STARTS = 8
_STEPS_A_START = 150
_JUMPS_A_START = 20
# The shares of the jumps that leave from a known extreme, and that change Hypothesis's choices.
_FROM_EXTREMES, _OF_CHOICES = 0.3, 0.3
_MOST_PARENTS = 6
_MOST_WAITING = 300
# A waiting example's rank, counted from _FIRST_RANK, is multiplied by these for each earlier start that was
# like it, and for each row beyond d + 1.
_FIRST_RANK, _PER_LIKE_START, _PER_SPARE_ROW = 5, 6, 1.3
# A counterexample that is well past the bound can be rounded to small numbers.
_STEPS_PAST = 80


class Climb:
    """The state of a climb, which outlasts its pauses for more draws."""

    def __init__(self, judge: Judge, rng: Random) -> None:
        self._judge, self._rng = judge, rng
        # Even a known extreme outside the hypothesis may lie next to the worst case inside it.
        self.extremes: list[Example] = []
        self._drawn: list[Reading] = []
        self._jumped: list[Reading] = []
        self._ascents: list[Ascent] = []
        self._forecasts: dict[Ascent, float] = {}
        self._started: Counter[Hashable] = Counter()

    @property
    def can_start(self) -> bool:
        return bool(self._drawn or self._ascents)

    def offer(self, reading: Reading) -> None:
        """Keep a drawn example as a possible start."""
        self._drawn.append(reading)
        if len(self._drawn) > 2 * _MOST_WAITING:
            self._drawn = _best_first(self._drawn)[:_MOST_WAITING]

    def steps(self, allowed: int) -> Iterator[None]:
        """Climb without end, and pause after each few examples. `allowed` sets the number of starts."""
        starts = max(1, min(_MOST_STARTS, allowed // _STEPS_A_START))
        while True:
            yield from self._jumps(starts * _JUMPS_A_START)
            fresh: list[Ascent] = []
            yield from self._start(starts, fresh)
            for share, steps in _EARLY_ROUNDS:
                yield from self._advance(fresh, round(share * starts), steps)
            share, steps = _LAST_ROUND
            yield from self._advance(self._ascents, round(share * starts), steps)

    def overshoot(self) -> None:
        """Take the ascent that passed the bound a little further."""
        for ascent in self._ascents:
            if ascent.best.failure and ascent.best.approach:
                for _ in range(_STEPS_PAST):
                    ascent.step()
                return

    def _jumps(self, count: int) -> Iterator[None]:
        """Jump from the best examples. One that lands higher than they do is jumped from in its turn."""
        best = _best_unlike([*(ascent.best for ascent in self._ascents), *self._drawn, *self._jumped])
        for _ in range(count):
            parents = [reading.example for reading in best]
            if self.extremes and self._rng.random() < _FROM_EXTREMES:
                parents = self.extremes
            reading = self._judge(_jump(self._rng.choice(parents), self._rng))
            if reading and all(reading.score != other.score for other in best):
                self._jumped.append(reading)
                best = _best_unlike([*best, reading])
            yield

    def _start(self, count: int, fresh: list[Ascent]) -> Iterator[None]:
        """Fill `fresh` with ascents that have somewhere to go, from drawn and jumped examples by turns."""
        for turn in range(2 * count):
            waiting = (self._jumped or self._drawn) if turn % 2 else (self._drawn or self._jumped)
            if not waiting or len(fresh) == count:
                return
            ascent = Ascent(self._take_start(waiting), self._judge, self._rng)
            self._ascents.append(ascent)
            if not ascent.settled:
                fresh.append(ascent)
            yield

    def _take_start(self, waiting: list[Reading]) -> Reading:
        """Remove the best example, unless it has many rows, or its structure or its score has had a turn."""
        waiting[:] = _best_first(waiting)[:_MOST_WAITING]
        chosen, least = 0, float("inf")
        for place, reading in enumerate(waiting):
            rank = _FIRST_RANK + place
            if rank >= least:
                break
            like_starts = self._started[structure(reading.example)] + self._started[reading.score]
            weighted = rank * _PER_LIKE_START**like_starts * _PER_SPARE_ROW ** _spare_rows(reading)
            if weighted < least:
                chosen, least = place, weighted
        start = waiting.pop(chosen)
        self._started.update((structure(start.example), start.score))
        return start

    def _advance(self, ascents: list[Ascent], count: int, steps: int) -> Iterator[None]:
        """Give `steps` to each of the `count` most promising. One that settles leaves its to the next."""
        left = max(1, count) * steps
        for ascent in sorted(ascents, key=lambda each: -self._forecasts.get(each, 0)):
            if left < steps / 2:
                return
            before = ascent.best.score
            for _ in range(steps):
                if ascent.settled:
                    break
                ascent.step()
                left -= 1
                yield
            # One that rose fast may well rise further.
            self._forecasts[ascent] = ascent.best.score + (ascent.best.score - before) / 2


def _jump(example: Example, rng: Random) -> Example | None:
    datasets = example.parametrizations()
    if example.choices and (not datasets or rng.random() < _OF_CHOICES):
        for _ in range(rng.choice((1, 1, 2, 3))):
            place = rng.randrange(len(example.choices))
            example = example.with_choice(place, _another(example.choices[place], example, rng))
        return example
    if not datasets:
        return None
    place, params = rng.choice(datasets)
    return example.with_params(place, jumped(params, rng))


def _another(choice: Choice, example: Example, rng: Random) -> Choice:
    """Change one choice: to a neighbour, to a limit, or to the value of another choice."""
    if isinstance(choice.value, bool):
        return Choice(not choice.value, None, None)
    if is_quantity(choice):
        others = [each.value for each in example.choices if is_quantity(each)]
        limits = [x for x in (choice.least, choice.most) if x is not None and abs(x) < 1e100]
        nearby = (choice.value + 1, choice.value - 1, stepped(choice, rng.gauss(0, 1)).value)
        return choice.near(rng.choice((*nearby, *limits, rng.choice(others))))
    if isinstance(choice.value, int) and None not in (choice.least, choice.most):
        return choice.near(rng.randint(choice.least, choice.most))
    return choice


def _spare_rows(reading: Reading) -> int:
    return sum(max(0, member.data.size - member.data.dim - 1) for member in reading.example.members[-2:])


def _best_first(readings: list[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda reading: (-reading.score, _spare_rows(reading)))


def _best_unlike(readings: list[Reading]) -> list[Reading]:
    """Pick the best few, no two of the same structure or score."""
    found: list[Reading] = []
    seen: set[Hashable] = set()
    for reading in _best_first(readings):
        marks = {structure(reading.example), reading.score}
        if seen.isdisjoint(marks):
            found.append(reading)
            seen |= marks
        if len(found) == _MOST_PARENTS:
            break
    return found


def structure(example: Example) -> Hashable:
    """Describe, roughly, what an ascent does not change."""
    cases = tuple(choice.value for choice in example.choices[:3] if not is_quantity(choice))
    return cases, tuple(_pattern(member.data) for member in example.members[-2:])


def _pattern(data: ExactDataset) -> Hashable:
    """Give the sizes of the circuits through each ray, and the number of fitted rows."""
    rays = tuple(dict.fromkeys(filter(any, gradient_rays(data))))
    circuits = supports(rays) if rays else []
    sizes = sorted(tuple(sorted(len(each) for each in circuits if i in each)) for i in range(len(rays)))
    fitted = sum(any(x) and not r for x, r in zip(data.features, data.residuals, strict=True))
    return data.dim, tuple(sizes), fitted
