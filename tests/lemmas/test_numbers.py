from fractions import Fraction

from examples import dataset


def test_a_datasets_numbers_compare_with_fractions():
    data = dataset([(1, 0), (1, 1)])
    assert data.loss == Fraction(1, 4)
    assert Fraction(1, 4) == data.loss
    assert Fraction(1, 5) < data.loss < Fraction(1, 3)
    assert data.minimizer == (Fraction(1, 2),)
    assert data.loss in {Fraction(1, 4)}
