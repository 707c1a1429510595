"""Push the closest examples of a run towards the bound.

Each race takes a few examples of different structure. All ascend a little, and the best go on. Between
races, scouts jump from the best examples to other rays, and those that land well enter the next race.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from random import Random

from riskratio.fuzzing.ascents import ExactAscent, Judge, Reading
from riskratio.fuzzing.dials import is_quantity, stepped
from riskratio.fuzzing.examples import Choice, Example
from riskratio.generators.moves import moved
from riskratio.generators.realization import gradient_rays, supports
from riskratio.regression.dataset import ExactDataset

# Each round of a race: the share of the entrants that take part, and their steps.
_ROUNDS = ((1, 40), (0.5, 80), (0.25, 200))
_MOST_ENTRANTS = 8
_STEPS_AN_ENTRANT = 150
_SCOUTS_AN_ENTRANT = 20
_SCOUTS_FROM_LANDMARKS = 0.3
_LEADERS = 6
_MOST_WAITING = 300
# A counterexample that is well past the bound can be rounded to small numbers.
_STEPS_PAST = 80


class Climb:
    """The state of a climb, which outlasts its pauses for more draws."""

    def __init__(self, judge: Judge, rng: Random) -> None:
        self._judge, self._rng = judge, rng
        # The known extremes. Even one outside the hypothesis may lie next to the worst case inside it.
        self.landmarks: list[Example] = []
        self._drawn: list[Reading] = []
        self._scouted: list[Reading] = []
        self._ascents: list[ExactAscent] = []
        self._hopes: dict[ExactAscent, float] = {}
        self._starts: Counter[Hashable] = Counter()

    @property
    def can_start(self) -> bool:
        return bool(self._drawn or self._ascents)

    def offer(self, reading: Reading) -> None:
        self._drawn.append(reading)
        if len(self._drawn) > 2 * _MOST_WAITING:
            self._drawn = _best_first(self._drawn)[:_MOST_WAITING]

    def steps(self, allowed: int) -> Iterator[None]:
        """Climb without end, and pause after each few examples. `allowed` sets the size of a race."""
        entrants = max(1, min(_MOST_ENTRANTS, allowed // _STEPS_AN_ENTRANT))
        while True:
            yield from self._scout(entrants * _SCOUTS_AN_ENTRANT)
            fresh: list[ExactAscent] = []
            for turn in range(2 * entrants):
                waiting = self._scouted if turn % 2 and self._scouted else self._drawn or self._scouted
                if waiting and len(fresh) < entrants:
                    self._ascents.append(ExactAscent(self._next_start(waiting), self._judge, self._rng))
                    fresh += [] if self._ascents[-1].settled else self._ascents[-1:]
                    yield
            for number, (share, steps) in enumerate(_ROUNDS):
                # The last round is open to the ascents of earlier races.
                field = self._ascents if number == len(_ROUNDS) - 1 else fresh
                yield from self._round(field, max(1, round(share * entrants)) * steps, steps)

    def _round(self, field: list[ExactAscent], total: int, steps: int) -> Iterator[None]:
        """The most hopeful go first, and one that settles leaves its steps to the next."""
        for ascent in sorted(field, key=lambda each: -self._hopes.get(each, 0)):
            if total < steps / 2:
                return
            before = ascent.best.score
            for _ in range(steps):
                if not ascent.settled:
                    ascent.climb(1)
                    total -= 1
                    yield
            # One that rose fast may well rise further.
            self._hopes[ascent] = ascent.best.score + (ascent.best.score - before) / 2

    def overshoot(self) -> None:
        for ascent in self._ascents:
            if ascent.best.failure and ascent.best.approach:
                ascent.climb(_STEPS_PAST)
                return

    def _next_start(self, waiting: list[Reading]) -> Reading:
        """The best one, unless it has many rows, or its structure or its very score has had a turn."""
        waiting[:] = _best_first(waiting)[:_MOST_WAITING]
        best, least = 0, float("inf")
        for rank, reading in enumerate(waiting):
            if rank >= least:
                break
            turns = self._starts[structure(reading.example)] + self._starts[reading.score]
            if (handicap := (rank + 5) * 6**turns * 1.3 ** _spare_rows(reading) - 5) < least:
                best, least = rank, handicap
        start = waiting.pop(best)
        self._starts.update((structure(start.example), start.score))
        return start

    def _scout(self, count: int) -> Iterator[None]:
        """A scout that lands higher than a leader becomes one."""
        leaders = _leaders([*(ascent.best for ascent in self._ascents), *self._drawn, *self._scouted])
        for _ in range(count):
            parents = [leader.example for leader in leaders]
            if self.landmarks and self._rng.random() < _SCOUTS_FROM_LANDMARKS:
                parents = self.landmarks
            reading = self._judge(self._jump(self._rng.choice(parents)))
            if reading and all(reading.score != leader.score for leader in leaders):
                self._scouted.append(reading)
                leaders = _leaders([*leaders, reading])
            yield

    def _jump(self, example: Example) -> Example | None:
        rng, makeups = self._rng, example.makeups()
        if example.choices and (not makeups or rng.random() < 0.3):
            for _ in range(rng.choice((1, 1, 2, 3))):
                place = rng.randrange(len(example.choices))
                example = example.with_choice(place, _another(example.choices[place], example, rng))
            return example
        if not makeups:
            return None
        place, makeup = rng.choice(makeups)
        return example.with_makeup(place, moved(makeup, rng))


def _another(choice: Choice, example: Example, rng: Random) -> Choice:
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


def _leaders(readings: list[Reading]) -> list[Reading]:
    """The best few, no two of the same structure or score."""
    found: list[Reading] = []
    seen: set[Hashable] = set()
    for reading in _best_first(readings):
        marks = {structure(reading.example), reading.score}
        if seen.isdisjoint(marks):
            found.append(reading)
            seen |= marks
        if len(found) == _LEADERS:
            break
    return found


def structure(example: Example) -> Hashable:
    """What a turn of the dials does not change, roughly."""
    cases = tuple(choice.value for choice in example.choices[:3] if not is_quantity(choice))
    return cases, tuple(_pattern(member.data) for member in example.members[-2:])


def _pattern(data: ExactDataset) -> Hashable:
    """The sizes of the circuits through each ray, and the number of fitted rows."""
    rays = tuple(dict.fromkeys(filter(any, gradient_rays(data))))
    circuits = supports(rays) if rays else []
    sizes = sorted(tuple(sorted(len(each) for each in circuits if i in each)) for i in range(len(rays)))
    fitted = sum(any(x) and not r for x, r in zip(data.features, data.residuals, strict=True))
    return data.dim, tuple(sizes), fitted
