"""The noise gain: the mean squared change in the predictions, for noise of variance 1 in the chosen labels.

With H the mean of x xᵀ over the data and H_S = Σ w_i x_i x_iᵀ, it is Σ w_i² x_iᵀ H_S⁺ H H_S⁺ x_i.
"""

import math

import numpy as np

from riskratio.exact.linalg.matrices import dot, echelon, inverse_on, product
from riskratio.exact.numbers.doubles import Array, to_float
from riskratio.exact.numbers.scalars import Scalar, total
from riskratio.regression.dataset import ExactDataset, second_moment
from riskratio.regression.learner import Weighting
from riskratio.selection.guesses import guessing, rounded
from riskratio.selection.proposals.whitening import whitening_of

# Up to this condition number, doubles give the gain to nine digits.
_WELL_CONDITIONED = 1e5
_RIDGE = 1e-12


def noise_gain(data: ExactDataset, selection: Weighting) -> float:
    """The gain of a selection, to about nine digits. It is inf past the range of doubles."""
    with guessing():
        features = whitening_of(data).features(selection.rows)
        roots = np.sqrt([to_float(a) for a in selection.weights])
        left, values, _ = np.linalg.svd(features * roots[:, None], full_matrices=False)
        if len(values) == data.rank and values[-1] * _WELL_CONDITIONED > values[0]:
            return float(((left * roots[:, None] / values) ** 2).sum())
    exact = _exact_gain(data, selection)
    return to_float(exact) or (math.inf if exact > 1 else 0.0)


def _exact_gain(data: ExactDataset, selection: Weighting) -> Scalar:
    """The gain under weights cut to 15 digits, since the whole ones can have thousands."""
    weights = [rounded(a, 15) for a in selection.weights]
    features = [data.features[i] for i in selection.rows]
    form = second_moment(features, weights)
    responses = product(features, inverse_on(form, data.outputs_of(echelon(form)[0])))
    images = product(responses, data.moment)
    return total(a * a * dot(u, v) for a, u, v in zip(weights, responses, images, strict=True))


def whitened_gains(features: Array, weights: Array) -> Array:
    """The gains of a stack of selections, where H is the identity. One that does not span has a huge gain."""
    weighted = features * weights[..., None]
    inverses = np.linalg.inv(weighted.mT @ features + _RIDGE * np.eye(features.shape[-1]))
    responses = weighted @ inverses
    lost = _RIDGE * np.einsum("kij,kij->k", inverses, inverses)
    return np.asarray(np.einsum("kij,kij->k", responses, responses) + lost)
