import numpy as np
import pytest
from barrier_references import CONTRACTS
from heston_references import quantlib_heston_barrier

from lectures_py import HestonVariance, barrier_price, heston_price, monte_carlo_price, solve_pde
from lectures_py.pricing.numerics import _heston_batches
from lectures_py.pricing.numerics.heston_barrier import heston_barrier_price

ROUGH = dict(v0=0.04, kappa=1.5, theta=0.04, vol_of_vol=0.5, rho=-0.7)  # Feller's condition fails
MILD = dict(v0=0.06, kappa=2.5, theta=0.05, vol_of_vol=0.3, rho=-0.5)
DAX = dict(v0=0.191, kappa=15.6, theta=0.0746, vol_of_vol=3.3, rho=-0.512)
UP = ("up-out", "up-in")
CARRY = dict(rate=0.05, dividend=0.02)
CALL = dict(spot=100, strike=100, barrier=120, expiry=1, barrier_type="up-out", rate=0.05) | ROUGH


def contract(barrier_type, kind):
    barrier = 85 if "down" in barrier_type else 120
    terms = dict(spot=100, strike=102, barrier=barrier, expiry=0.75, rebate=2)
    return terms | CARRY | dict(barrier_type=barrier_type, kind=kind)


@pytest.mark.parametrize(("barrier_type", "kind"), CONTRACTS)
def test_agrees_with_quantlib(barrier_type, kind):
    terms = contract(barrier_type, kind) | MILD
    if barrier_type.endswith("in"):
        terms["rebate"] = 0  # its rebate is tested against barrier_price and as a no-touch
    coarse, fine = (quantlib_heston_barrier(**terms, grid=(20 * n, 50 * n, 12 * n)) for n in (2, 4))
    # QuantLib's error only halves as its grid doubles.
    assert heston_barrier_price(**terms) == pytest.approx(2 * fine - coarse, rel=1e-3, abs=3e-3)


def test_reproduces_quantlibs_test_value():
    """testLocalVolAndHestonComparison, with its zero rate to the expiry as a flat rate."""
    model = dict(v0=0.195662, kappa=5.6628, theta=0.0745911, vol_of_vol=1.1619, rho=-0.511493)
    terms = dict(barrier_type="down-out", kind="put", rebate=100)
    rate = np.interp(609, [524, 703], [0.0386, 0.0401])
    price = heston_barrier_price(4500, 4500, 3000, 609 / 365, rate=rate, **terms, **model)
    assert price == pytest.approx(111.5, rel=0.01)


def test_converges_to_a_simulation_when_fellers_condition_fails():
    coarse, middle, fine = (heston_barrier_price(**CALL, points=n) for n in (20, 40, 80))
    assert abs(fine - middle) < abs(middle - coarse) / 8
    assert heston_barrier_price(**CALL) == pytest.approx(fine, rel=2e-4)
    terms = dict(rate=0.05, upper_barrier=120, steps=250, paths=40_000, seed=1)
    simulated = monte_carlo_price(
        lambda S: np.maximum(S - 100, 0), 100, 1, HestonVariance(**ROUGH), **terms
    )
    assert fine == pytest.approx(simulated.value, abs=3 * simulated.error)


@pytest.mark.parametrize("model", [ROUGH, DAX, MILD | dict(rho=-0.9, kappa=0.1)])
@pytest.mark.parametrize("expiry", [0.02, 3])
def test_put_call_symmetry_holds_between_down_and_up(model, expiry):
    """Counted in shares, a down-and-out call is an up-and-out put in another Heston model."""
    kappa = model["kappa"] - model["rho"] * model["vol_of_vol"]
    mirror = dict(kappa=kappa, theta=model["kappa"] * model["theta"] / kappa, rho=-model["rho"])
    call = heston_barrier_price(100, 99, 97, expiry, barrier_type="down-out", **model, **CARRY)
    terms = dict(barrier_type="up-out", kind="put", rate=0.02, dividend=0.05) | model | mirror
    assert call == pytest.approx(heston_barrier_price(99, 100, 9900 / 97, expiry, **terms), 1e-3)


@pytest.mark.parametrize("model", [ROUGH, DAX])
@pytest.mark.parametrize("expiry", [0.05, 4])
def test_the_mirror_is_exact_with_no_correlation_and_no_carry(model, expiry):
    model, spots = model | dict(rho=0), np.array([95.1, 100, 110])
    image = spots / 95 * heston_price(95**2 / spots, 100, expiry, **model)
    prices = heston_barrier_price(spots, 100, 95, expiry, barrier_type="down-out", **model)
    exact = heston_price(spots, 100, expiry, **model) - image
    assert prices == pytest.approx(exact, rel=1e-3, abs=1e-4)


@pytest.mark.parametrize(("barrier_type", "kind"), CONTRACTS)
def test_becomes_barrier_price_as_vol_of_vol_vanishes(barrier_type, kind):
    terms = contract(barrier_type, kind)
    none, slight = heston_barrier_price(**terms, **ROUGH | dict(vol_of_vol=[0, 1e-7]))
    assert none == pytest.approx(barrier_price(**terms, vol=0.2), rel=1e-14)
    assert slight == pytest.approx(none, rel=3e-4)


@pytest.mark.parametrize("v0", [0, 0.16])
def test_a_variance_that_only_drifts_is_a_volatility_that_depends_on_time(v0):
    def vol(spots, t):
        return np.sqrt(0.04 + (v0 - 0.04) * np.exp(-1.5 * t))

    terms = dict(rate=0.05, upper_barrier=120, rebate=1)
    expected = solve_pde(lambda S: np.maximum(S - 100, 0), 100, 1, vol, **terms).price
    price = heston_barrier_price(**CALL | dict(v0=v0, vol_of_vol=0, rebate=1))
    assert price == pytest.approx(expected, rel=1e-3)


def test_a_one_touch_and_a_no_touch_make_a_bond():
    terms = CALL | dict(strike=0, kind="put", rebate=1, rate=0, dividend=0.03)
    touch, no_touch = (heston_barrier_price(**terms | dict(barrier_type=x)) for x in UP)
    assert 0.1 < touch < 0.4
    assert touch + no_touch == pytest.approx(1, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("spot", np.linspace(60, 119.9, 200)),
        ("strike", np.linspace(0, 130, 200)),
        ("barrier", np.linspace(101, 160, 40)),
        ("v0", np.linspace(0, 0.5, 50)),
    ],
)
def test_an_array_shares_its_grids_and_agrees_with_a_loop(name, values, monkeypatch):
    batches, refine = [], _heston_batches._refine
    monkeypatch.setattr(_heston_batches, "_refine", lambda *x: batches.append(refine(*x)))
    together = heston_barrier_price(**CALL | {name: values, "rebate": 1})
    assert len(batches) <= 4
    for i in (0, len(values) // 2, -1):
        alone = heston_barrier_price(**CALL | {name: values[i], "rebate": 1})
        assert together[i] == pytest.approx(alone, rel=1e-3, abs=1e-4)


def test_markets_broadcast_too():
    terms = CALL | dict(points=24)
    table = heston_barrier_price(**terms | dict(rho=[[-0.5], [0.2]], expiry=[0.5, np.nan, 2]))
    assert table[1, 0] == heston_barrier_price(**terms | dict(rho=0.2, expiry=0.5))
    assert table[0, 2] == heston_barrier_price(**terms | dict(rho=-0.5, expiry=2))
    assert np.isnan(table[:, 1]).all()
    assert heston_barrier_price(**terms | dict(spot=[])).shape == (0,)


@pytest.mark.parametrize(("barrier_type", "kind"), CONTRACTS)
def test_edges_return_their_limits(barrier_type, kind):
    terms, out = contract(barrier_type, kind), barrier_type.endswith("out")
    down = barrier_type.startswith("down")

    def price(**changes):
        return heston_barrier_price(**terms | ROUGH | changes)

    def vanilla(spot):
        return heston_price(spot, 102, 0.75, kind=kind, **ROUGH, **CARRY)

    for spot in (85, 50, 0) if down else (120, 150):
        assert price(spot=spot) == (2 if out else vanilla(spot))
    never = vanilla(100) if out else 2 * np.exp(-0.05 * 0.75)
    for factor in (1e3, 1e200):  # the first is still on a grid
        assert price(barrier=100 / factor if down else 100 * factor) == pytest.approx(never, 1e-3)
    certain = terms | dict(vol=0)
    assert price(v0=0, theta=0) == barrier_price(**certain)
    assert price(expiry=0) == barrier_price(**certain | dict(expiry=0))
    assert price(expiry=1e-12) == pytest.approx(price(expiry=0))


@pytest.mark.parametrize("name", [*ROUGH, "spot", "strike", "barrier", "rebate", "rate"])
def test_nan_in_gives_nan_out(name):
    assert np.isnan(heston_barrier_price(**CALL | {name: np.nan}))


def test_a_price_that_has_not_settled_draws_a_warning(monkeypatch):
    monkeypatch.setattr(_heston_batches, "LADDER", (16, 24))
    with pytest.warns(UserWarning, match="barrier 120.* not settled to 0.1%") as caught:
        heston_barrier_price(**CALL)
    assert caught[0].filename == __file__


def test_coarse_grids_that_overshoot_the_vanilla_are_not_taken_as_settled(monkeypatch):
    monkeypatch.setattr(_heston_batches, "LADDER", (36, 54))
    model = dict(v0=0.026, kappa=0.254, theta=0.148, vol_of_vol=0.593, rho=-0.95)
    terms = dict(spot=100, strike=101.2, expiry=0.176, rate=0.01, dividend=0.018) | model
    vanilla, option = heston_price(**terms), terms | dict(barrier=110.36, barrier_type="up-out")
    assert heston_barrier_price(**option, points=36) == vanilla
    with pytest.warns(UserWarning, match="not settled"):
        heston_barrier_price(**option)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (dict(rho=-70), "rho must be from -1 to 1, got -70"),
        (dict(kappa=-1), "kappa must be zero or more"),
        (dict(barrier=0), "barrier must be above zero"),
        (dict(rebate=-1), "rebate must be zero or more"),
        (dict(barrier_type="out"), "barrier_type must be one of"),
        (dict(points=8), "points must be a whole number from 16 to 300"),
        (dict(spot=[1, 2], v0=[0.1] * 3), r"spot \(2,\), v0 \(3,\)"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        heston_barrier_price(**CALL | change)
