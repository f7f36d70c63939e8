"""The sold call that the explorers of replication and of its robustness both hedge."""

import numpy as np

import lectures_py as lp


def call_d1(paths: lp.Paths, strike: float, vol: float, rate: float) -> np.ndarray:
    """The call's d₁ as each step begins, with a row for each path. Its delta is N(d₁)."""
    left = paths.times[-1] - paths.times[:-1]
    return (np.log(paths.spots[:, :-1] / strike) + (rate + vol**2 / 2) * left) / (vol * left**0.5)


def hedge_errors(
    paths: lp.Paths, deltas: np.ndarray, premium: float, strike: float, rate: float, every: int = 1
) -> np.ndarray:
    """What is left on each path after paying the call, if the hedge trades at `every` step.

    This is `lp.delta_hedge` in one sum: discounted wealth moves as the discounted shares do.
    """
    discounted = np.exp(-rate * paths.times[::every]) * paths.spots[:, ::every]
    gains = (deltas[:, ::every] * np.diff(discounted)).sum(axis=1)
    payoffs = np.maximum(paths.spots[:, -1] - strike, 0)
    return (premium + gains) * np.exp(rate * paths.times[-1]) - payoffs
