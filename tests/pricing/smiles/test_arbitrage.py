import mpmath as mp
import numpy as np
import pytest

import lectures_py as lp


def test_a_slope_on_a_bound_makes_the_digital_a_bond_or_worthless():
    rng = np.random.default_rng(3)
    strike, expiry, vol = rng.uniform([70, 0.2, 0.15], [140, 5, 0.6], (200, 3)).T
    terms = {"spot": 100, "strike": strike, "expiry": expiry, "vol": vol}
    terms |= {"rate": 0.03, "dividend": 0.01}
    lowest, highest = lp.slope_bounds(**terms)
    assert lp.digital_price(skew=lowest, **terms) == pytest.approx(np.exp(-0.03 * expiry))
    assert lp.digital_price(skew=highest, **terms) == pytest.approx(0, abs=1e-12)


def test_nothing_bounds_the_slope_at_expiry():
    assert lp.slope_bounds(100, 100, 0, 0.2) == (-np.inf, np.inf)


@pytest.mark.parametrize("vol", [0, 0.01, 0.2, 2])
def test_a_flat_smile_admits_no_arbitrage(vol):
    strikes = np.geomspace(0.01, 1e5, 500)
    assert not lp.admits_arbitrage(lambda k: vol, 100, strikes, 1, rate=0.05).any()


@pytest.mark.parametrize(("beta", "sign"), [(0.5, 1), (-0.5, -1)])
def test_a_power_skew_is_flagged_wherever_a_wing_option_gains_from_moving_out(beta, sign):
    smile, strikes = lp.power_skew(beta), 100 * np.geomspace(1.01, 20, 300) ** sign
    kind = "call" if sign > 0 else "put"
    gains = np.diff(lp.smile_price(smile, 100, strikes, 1, kind=kind)) > 0
    flagged = lp.admits_arbitrage(smile, 100, strikes, 1)
    assert gains.any() and flagged[1:][gains].all()
    assert not flagged[:100].any()


def test_a_bump_in_the_smile_is_flagged_by_its_butterfly():
    def smile(strikes):
        return 0.2 + 0.005 * np.exp(-(((strikes - 100) / 3) ** 2))

    assert lp.admits_arbitrage(smile, 100, [80, 100, 120], 1).tolist() == [False, True, False]


@pytest.mark.parametrize("expiry", [0.01, 0.5, 2])
@pytest.mark.parametrize("beta", [-3, -2, -1, 1])
def test_every_negative_density_is_flagged_however_small(beta, expiry):
    terms = {"spot": 100, "strikes": np.geomspace(0.01, 1e5, 600), "expiry": expiry, "rate": 0.03}
    negative = lp.implied_density(lp.power_skew(beta), **terms) < 0
    assert negative.any()
    assert lp.admits_arbitrage(lp.power_skew(beta), **terms)[negative].all()


def test_flags_agree_with_spreads_and_butterflies_priced_to_300_digits():
    rng = np.random.default_rng(7)
    cases = rng.uniform([-2, np.log(12), 0.25], [1, np.log(500), 2], (60, 3))

    def call(beta, K, T):
        stdev = (K / 100) ** beta * mp.sqrt(T) / 5
        d1 = mp.log(100 / K) / stdev + stdev / 2
        return 100 * mp.ncdf(d1) - K * mp.ncdf(d1 - stdev)

    expected, flagged = [], []
    for beta, log_strike, T in cases:
        with mp.workdps(300):
            K, h = mp.exp(log_strike), mp.mpf("1e-8")
            low, middle, high = (call(beta, K + step, T) for step in (-h, 0, h))
            cheapest = min(low - high, 2 * h - (low - high), low - 2 * middle + high)
            expected.append(cheapest < mp.mpf("-1e-290"))
        flagged.append(bool(lp.admits_arbitrage(lp.power_skew(beta), 100, float(K), T)))
    assert 5 < sum(expected) < 55
    assert flagged == expected


def test_edges_are_not_flagged_and_percentages_warn_once():
    strikes = [1e-300, 90, 100, 1e100, np.nan]
    assert not lp.admits_arbitrage(lp.power_skew(-2), 100, strikes, 0).any()
    with pytest.warns(UserWarning, match="a volatility is a fraction") as caught:
        lp.admits_arbitrage(lambda k: 20, 100, [90, 100], 1)
    assert len(caught) == 1
