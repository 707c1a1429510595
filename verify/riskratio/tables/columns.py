"""Which column plays which part, and the named dataset that results."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from riskratio.errors import InputError
from riskratio.exact.text import shorten
from riskratio.regression.bulk import dataset_of
from riskratio.regression.bulk_cells import OTHER, Cells, from_integers, joined
from riskratio.regression.dataset import Dataset

# A name or else, where columns are numbered as in a file, a position counted from 1.
Column: TypeAlias = str | int
INTERCEPT = "intercept"


@dataclass(frozen=True)
class NamedDataset:
    """A dataset with the names of its columns, and what the reader skipped or assumed.

    `left_out` has the numbers of the table's rows that the dataset lacks, in rising order.
    """

    data: Dataset
    feature_names: tuple[str, ...]
    label_name: str
    notices: tuple[str, ...] = ()
    left_out: tuple[int, ...] = ()

    def number_of(self, position: int) -> int:
        """The number that the row at this position of the dataset has in the table."""
        # The k-th row that was left out has left_out[k] - k kept rows above it.
        gaps = self.left_out
        return position + bisect_right(range(len(gaps)), position, key=lambda k: gaps[k] - k)

    def position_of(self, number: int) -> int:
        count = self.data.size + len(self.left_out)
        if not 0 <= number < count:
            raise InputError(f"there is no row {number}: the rows are numbered from 0 to {count - 1}")
        gaps = bisect_left(self.left_out, number)
        if self.left_out[gaps : gaps + 1] == (number,):
            raise InputError(f"row {number} was left out, since it has a missing value or a mass of 0")
        return number - gaps


def with_default_names(data: Dataset) -> NamedDataset:
    return NamedDataset(data, tuple(f"x{j + 1}" for j in range(data.dim)), "y")


@dataclass(frozen=True)
class Roles:
    """Positions of columns, from 0."""

    features: list[int]
    label: int
    mass: int | None
    intercept: bool

    @property
    def columns(self) -> list[int]:
        return [*self.features, self.label, *([] if self.mass is None else [self.mass])]


def title(names: Sequence[str], j: int) -> str:
    """A column as messages call it."""
    return shorten(names[j]) if names[j] and names.count(names[j]) == 1 else str(j + 1)


def listing(items: Sequence[str], most: int = 12) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


def find_column(names: Sequence[str], wanted: Column, *, numbered: bool = True) -> int:
    text = " ".join(str(wanted).split())
    for fold in str, str.casefold:
        found = [j for j, name in enumerate(names) if name and fold(name) == fold(text)]
        if len(found) > 1:
            places = listing([str(j + 1) for j in found])
            fix = "give one by its number" if numbered else "rename them"
            raise InputError(f"the columns {places} are all named {shorten(text)!r}: {fix}")
        if found:
            return found[0]
    if numbered and text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(names):
        return int(text) - 1
    known = listing([title(names, j) for j, name in enumerate(names) if name[:1] != "\0"])
    raise InputError(f"there is no column {shorten(text)!r}; the columns are {known}")


def find_columns(
    names: Sequence[str], wanted: Column | Sequence[Column], *, numbered: bool = True
) -> list[int]:
    """The positions of the columns. A text that names no single column is a list with commas."""
    found = []
    for item in [wanted] if isinstance(wanted, str | int) else wanted:
        whole = not isinstance(item, str) or item.strip() in names
        found += [
            find_column(names, part, numbered=numbered)
            for part in ([item] if whole else str(item).split(","))
        ]
    return found


def assign_roles(
    names: Sequence[str],
    usable: Sequence[int],
    *,
    label: Column | None,
    features: Column | Sequence[Column] | None,
    mass: Column | None,
    intercept: bool,
    numbered: bool = True,
) -> Roles:
    """By default the last usable column without a part is the label, and the rest are the features."""
    mass_at = None if mass is None else find_column(names, mass, numbered=numbered)
    chosen = None if features is None else find_columns(names, features, numbered=numbered)
    free = [j for j in usable if j != mass_at and j not in (chosen or ())]
    if label is None and not free:
        raise InputError("no column is left for the label")
    label_at = free[-1] if label is None else find_column(names, label, numbered=numbered)
    roles = Roles(
        [j for j in free if j != label_at] if chosen is None else chosen, label_at, mass_at, intercept
    )
    columns = roles.columns
    if twice := [j for j in columns if columns.count(j) > 1]:
        raise InputError(f"column {title(names, twice[0])} is chosen twice")
    if not roles.features and not intercept:
        raise InputError(f"column {title(names, label_at)} is the label, and no column is left for a feature")
    return roles


def build(cells: Cells, roles: Roles, names: Sequence[str], place: Callable[[int, int], str]) -> NamedDataset:
    """The dataset of cells in the order of `roles.columns`. `place` words a row and a column of the cells."""
    masses = None
    if roles.mass is not None:
        cells, masses = cells[:, :-1], cells[:, -1:]
        suspect = (masses.signs < 0) | (masses.digits == 0) | (masses.exponents == OTHER)
        for i in np.flatnonzero(suspect).tolist():
            ((p,),) = masses[i : i + 1].rows()
            if not p > 0:
                where = place(i, len(roles.columns) - 1)
                raise InputError(f"{where}: the mass is {shorten(str(p))}, but a mass must be positive")
    feature_names = [names[j] or f"x{j + 1}" for j in roles.features]
    if roles.intercept:
        cells = joined([from_integers(np.ones((len(cells), 1), np.int8)), cells], cells.others, axis=1)
        feature_names.insert(0, INTERCEPT)
    return NamedDataset(dataset_of(cells, masses), tuple(feature_names), names[roles.label] or "y")
