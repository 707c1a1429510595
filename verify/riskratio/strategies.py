"""Hypothesis strategies for datasets with structure. See docs/fuzzing.md.

Generic data has ratio 1 on d + 1 rows, so it tests nothing. These build the gradients first, from positive
circuits, and then hide them by a change of basis, a label shift, rescaled rows and a shuffle.

`dim` is the number of features, from 1 to 8. Left out, it is drawn from 1 to 5. `shape` gives the rank that
each circuit adds, so that a positive basis has sum(shape) + len(shape) rows.
"""

from collections.abc import Sequence as _Sequence

from hypothesis import strategies as _st

from riskratio.api import arguments as _arguments
from riskratio.api import data as _data
from riskratio.api.data import Dataset as _Dataset
from riskratio.errors import InputError as _InputError
from riskratio.errors import LimitError as _LimitError
from riskratio.generators import changes as _changes
from riskratio.generators import domains as _domains
from riskratio.generators import families as _families

__all__ = [
    "block_systems",
    "boundary_layers",
    "datasets",
    "disguises",
    "extensions",
    "positive_bases",
    "rectangles",
]

_MOST_DIM = 8
_MOST_EXTRAS = 8


def datasets(dim: int | None = None) -> _st.SearchStrategy[_Dataset]:
    """Any data: the families below, known extremes, fitted rows, features that do not span, a loss of 0."""
    recipe = _families.mixture(*[_families.anything] * 9, _families.extreme)
    return _of(_domains.Anything(_dims(dim)), recipe, _changes.KINDS)


def positive_bases(
    dim: int | None = None, *, shape: _Sequence[int] | None = None, max_extras: int = 0
) -> _st.SearchStrategy[_Dataset]:
    """Gradients that are a positive basis, and up to `max_extras` more that let no fewer positively span."""
    parts, most = _shape(dim, shape), _arguments.integer("max_extras", max_extras, 0)
    if most > _MOST_EXTRAS:
        raise _LimitError(f"max_extras is {most}, past the limit of {_MOST_EXTRAS}")
    recipe = _families.glued(*[parts] if parts else [], extras=range(most + 1))
    return _of(_domains.PositiveBases(_dims(dim, parts), parts, most), recipe)


def block_systems(
    dim: int | None = None, *, shape: _Sequence[int] | None = None
) -> _st.SearchStrategy[_Dataset]:
    """Features in independent blocks, each spanned by a positive circuit of gradients (`def:block`)."""
    parts = _shape(dim, shape)
    recipe = _families.blocks_of(parts) if parts else _families.blocks
    return _of(_domains.BlockSystems(_dims(dim, parts), parts), recipe)


def rectangles(*, crosses: int | None = None) -> _st.SearchStrategy[_Dataset]:
    """Two triangles in R⁴ with 2, 3 or 4 cross types, two of them disjoint, and no five that positively span.

    With `crosses` there is one row of each type and no other. Without it, there may be further rays.
    """
    if crosses is None:
        return _of(_domains.Rectangles((4,), None), _families.rectangle)
    if _arguments.integer("crosses", crosses, 2) > 4:
        raise _InputError(f"crosses is {crosses}, but a rectangle has 2, 3 or 4 cross types")
    return _of(_domains.Rectangles((4,), crosses), _families.rectangle_of(crosses))


def boundary_layers(dim: int | None = None) -> _st.SearchStrategy[_Dataset]:
    """Positive bases with extra rays, and rectangles, whose flows or masses are drawn from 1, 10 and 100."""
    # Other masses would leave this family, so it stands for no more than its draws.
    return _families.disguised(_families.layered, _dims(dim), ()).map(_data.wrap)


def extensions(
    base: _st.SearchStrategy[_Dataset],
    *,
    repeated: bool = True,
    parallel: bool = True,
    fitted: bool = True,
    featureless: bool = True,
) -> _st.SearchStrategy[_Dataset]:
    """Data from `base` with one to three more rows, of the kinds that are on. Its fit stays a best fit."""
    flags = {"repeated": repeated, "parallel": parallel, "featureless": featureless, "fitted": fitted}
    kinds = [kind for kind in _changes.KINDS if _arguments.flag(kind, flags[kind])]
    if not kinds:
        raise _InputError("extensions needs at least one kind of row")
    return _changed(base, lambda draw, data: _changes.pad(draw, data, kinds))


def disguises(base: _st.SearchStrategy[_Dataset]) -> _st.SearchStrategy[_Dataset]:
    """Data from `base`, hidden as the families are. Its full-rank optimum stays the same."""
    return _changed(base, _changes.disguise)


def _of(
    domain: _domains.Domain, recipe: _families.Recipe, kinds: _Sequence[_changes.Kind] = ()
) -> _st.SearchStrategy[_Dataset]:
    return _domains.standing_for(domain, _families.disguised(recipe, domain.dims, kinds)).map(_data.wrap)


def _changed(base: _st.SearchStrategy[_Dataset], change: _changes.Change) -> _st.SearchStrategy[_Dataset]:
    if not isinstance(base, _st.SearchStrategy):
        raise _arguments.wrong("base", "a strategy for datasets", base)
    inner = base.map(lambda data: _data.unwrap(_data.as_dataset(data)))
    return _changes.changed(inner, change).map(_data.wrap)


def _shape(dim: int | None, shape: _Sequence[int] | None) -> tuple[int, ...]:
    if shape is None:
        return ()
    parts = tuple(_arguments.integer("each part of shape", r, 1) for r in _arguments.items("shape", shape))
    if not parts:
        raise _InputError("shape needs at least one part")
    if dim is not None and sum(parts) != dim:
        raise _InputError(f"the parts of shape sum to {sum(parts)}, but dim is {dim}")
    return parts


def _dims(dim: int | None, parts: tuple[int, ...] = ()) -> tuple[int, ...]:
    if dim is None and not parts:
        return (1, 2, 3, 4, 5)
    dim = sum(parts) or _arguments.integer("dim", dim, 1)
    if dim > _MOST_DIM:
        raise _LimitError(f"the dimension is {dim}, past the limit of {_MOST_DIM}")
    return (dim,)
