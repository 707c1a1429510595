"""The table of labels agrees with the registry."""

from riskratio.fuzzing.statement import statements_in
from riskratio.lemmas import algorithms, reductions
from riskratio.lemmas.labels import FALSE, PROPERTIES
from riskratio.lemmas.registry import STATEMENTS

WRITTEN = {name for name, statement in STATEMENTS.items() if not statement.spoiling}


def test_each_property_has_a_label_or_goes_beyond_the_paper():
    listed = {name for names in PROPERTIES.values() for name in names}
    beyond = {statement.name for module in (algorithms, reductions) for statement in statements_in(module)}
    assert WRITTEN - beyond <= listed <= WRITTEN


def test_the_false_ones_are_listed():
    assert set(FALSE) == {name for name in WRITTEN if STATEMENTS[name].false}
