"""The steered explorers of "Digitals and deltas under a skew"."""

import pytest

import lectures_py as lp
from lectures_py import explorers


@pytest.mark.parametrize("spot", [1.08, 4500])
def test_a_narrow_spread_costs_what_the_steered_digital_does(spot):
    market = {"strike": 1.05 * spot, "vol": 0.3, "rate": 0.05, "dividend": 0.02}
    frame = explorers.digital_spread(spot=spot, width=spot / 1000, **market).evaluate()
    assert frame["digital"] == pytest.approx(frame["spread"], abs=1e-5)
    assert frame["flat"] == pytest.approx(lp.digital_price(spot, expiry=1, **market))


def test_the_axis_makes_room_for_a_digital_that_costs_more_than_it_pays():
    explorer = explorers.digital_spread(vol=0.6, expiry=5, beta=-3)
    frame = explorer.evaluate()
    assert frame["digital"] > 1.15 and not explorer.outside(frame)


@pytest.mark.parametrize(("rule", "power"), [("strike", 0), ("moneyness", 2), ("local", -2)])
def test_each_delta_is_the_slope_of_the_price_as_its_smile_moves(rule, power):
    def call(spot):
        return lp.bs_price(spot, 4400, 0.5, 0.3 * (4400 / 4500) ** -2 * (spot / 4500) ** power)

    frame = explorers.three_deltas(spot=4500, strike=4400, expiry=0.5, vol=0.3).evaluate()
    assert frame[f"{rule}_delta"] == pytest.approx(call(4500.5) - call(4499.5), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "keyword", "value"), [("digital_spread", "width", 0), ("sp500_digitals", "pivot", 100)]
)
def test_a_keyword_that_makes_no_sense_is_named(name, keyword, value):
    with pytest.raises(ValueError, match=f"{keyword} must be"):
        getattr(explorers, name)(**{keyword: value})
