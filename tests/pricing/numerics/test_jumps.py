import numpy as np
import pytest

import lectures_py as lp
from lectures_py.pricing.numerics.paths import MertonJumps

TERMS = dict(vol=0.15, jump_intensity=2, jump_log_mean=-0.1, jump_vol=0.2)
JUMPS = MertonJumps(**TERMS)


@pytest.mark.parametrize("steps", [1, 7])
def test_simulated_calls_have_mertons_prices(steps):
    strikes, carry = np.array([0, 70, 100, 130]), dict(rate=0.05, dividend=0.02)
    run = dict(steps=steps, paths=200_000, seed=1)
    calls = lp.monte_carlo_price(
        lambda S: np.maximum(S[:, None] - strikes, 0), 100, 1.5, JUMPS, **carry, **run
    )
    exact = lp.merton_price(100, strikes, 1.5, **TERMS, **carry)
    assert np.all(np.abs(calls.value - exact) < 3.5 * calls.error)


def test_jumps_leave_the_stocks_shocks_alone_and_batches_join_up():
    run = dict(steps=5, paths=45_000, seed=2)
    none = MertonJumps(**TERMS | dict(jump_intensity=0))
    plain, still, jumpy = (lp.simulate_paths(100, 1, x, **run).spots for x in (0.15, none, JUMPS))
    assert np.array_equal(plain, still)
    batched = lp.path_average(lambda paths: paths.spots[:, -1], 100, 1, JUMPS, **run)
    assert batched.value == pytest.approx(jumpy[:, -1].mean(), rel=1e-12)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="jump_intensity must be zero or more"):
        MertonJumps(**TERMS | dict(jump_intensity=-1))
    with pytest.raises(ValueError, match="steps, with jumps and a barrier"):
        lp.monte_carlo_price(lambda S: S, 100, 1, JUMPS, lower_barrier=80, paths=10, seed=0)
