"""Which column plays which part, and the named dataset that results."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from riskratio.errors import InputError
from riskratio.exact.numbers.text import shorten
from riskratio.exact.numbers.zeros import Interval
from riskratio.keywords import option
from riskratio.regression.dataset import ExactDataset

# A name or else, where columns are numbered as in a file, a position counted from 1.
Column: TypeAlias = str | int
Columns: TypeAlias = Column | Sequence[Column]
INTERCEPT = "intercept"


@dataclass(frozen=True)
class NamedDataset:
    """A dataset with the names of its columns, and what the reader skipped or assumed.

    `left_out` has the numbers of the table's rows that the dataset lacks, in rising order.
    """

    data: ExactDataset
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


def with_default_names(data: ExactDataset) -> NamedDataset:
    return NamedDataset(data, tuple(f"x{j + 1}" for j in range(data.dim)), "y")


@dataclass(frozen=True)
class ColumnChoice:
    """What the user asks of a table's columns and rows."""

    label: Column | None = None
    features: Columns | None = None
    mass: Column | None = None
    intercept: bool = False
    categorical: Columns | None = None
    drop_missing: bool = False
    # That of the parameter, if a cell holds a symbol.
    interval: Interval | None = None


@dataclass(frozen=True)
class Roles:
    """Positions of columns, from 0."""

    features: list[int]
    label: int
    mass: int | None
    categorical: frozenset[int] = frozenset()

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


def find_columns(names: Sequence[str], wanted: Columns, *, numbered: bool = True) -> list[int]:
    """The positions of the columns. A text that names no single column is a list with commas."""
    found = []
    for item in [wanted] if isinstance(wanted, str | int) else wanted:
        whole = not isinstance(item, str) or " ".join(item.split()).casefold() in map(str.casefold, names)
        found += [
            find_column(names, part, numbered=numbered)
            for part in ([item] if whole else str(item).split(","))
        ]
    return found


def assign_roles(
    names: Sequence[str], usable: Sequence[int], choice: ColumnChoice, *, numbered: bool = True
) -> Roles:
    """Give each column its part.

    By default the last usable column without a part is the label, and the rest are the features.
    """

    def several(wanted: Columns | None) -> list[int]:
        return [] if wanted is None else find_columns(names, wanted, numbered=numbered)

    def one(keyword: str, wanted: Column | None) -> int | None:
        found = several(wanted)
        if len(found) > 1:
            raise several_columns(keyword)
        return found[0] if found else None

    label, mass = one("label", choice.label), one("mass", choice.mass)
    features, categorical = several(choice.features), set(several(choice.categorical))
    free = [j for j in usable if j != mass and j not in features and j not in categorical]
    if label is None:
        if not free:
            raise InputError("no column is left for the label")
        label = free[-1]
    if choice.features is None:
        features = sorted({*free, *categorical} - {label, mass})
    roles = Roles(features, label, mass, frozenset(categorical))
    columns = roles.columns
    if twice := [j for j in columns if columns.count(j) > 1]:
        raise InputError(f"column {title(names, twice[0])} is chosen twice")
    if stray := sorted(categorical - {*features}):
        raise InputError(
            f"{option('categorical')} names column {title(names, stray[0])}, which is not among the features"
        )
    if not features and not choice.intercept:
        raise InputError(f"column {title(names, label)} is the label, and no column is left for a feature")
    return roles


def several_columns(part: str, keyword: str | None = None) -> InputError:
    """The error for a second label or a second mass."""
    return InputError(f"{option(keyword or part)} takes one column, since a {part} is a scalar")


def category_advice(names: Sequence[str], j: int, roles: Roles, choice: ColumnChoice) -> str:
    """What to add to the message on a cell of text in column j."""
    if j == roles.mass:
        return ""
    if j == roles.label and choice.label is not None:
        return f". A label is a number, and {option('categorical')} is for features only"
    other = f"{option('label')} names another label"
    if j != roles.label:
        other = f"to leave it out, name the features with {option('features')}"
    return f". If this column holds categories, give {option('categorical', title(names, j))}; {other}"


def missing_advice() -> str:
    return f". To leave out the rows that lack a value, give {option('drop_missing', True)}"
