"""Chapter 11's explorers against independent prices, and the claims made about them."""

import itertools
import re

import numpy as np
import pytest
from book_paths import ROOT
from scipy.integrate import quad

import lectures_py as lp
from lectures_py import explorers
from lectures_py.exercises.questions import RIGHT, questions

MARKET = {"expiry": 0.7, "vol": 0.3, "rate": 0.04, "dividend": 0.07}
CONTRACTS = list(itertools.product(["down-out", "down-in", "up-out", "up-in"], ["call", "put"]))


def image(value, barrier):
    return lp.image(value, barrier, MARKET["vol"], rate=MARKET["rate"], dividend=MARKET["dividend"])


def by_quadrature(payoff, spot, low, high):
    def paid(final):
        return payoff(final) * lp.lognormal_density(final, spot, **MARKET)

    return np.exp(-MARKET["rate"] * MARKET["expiry"]) * quad(paid, low, high)[0]


def evaluated(formula, strike, barrier):
    """A formula of the chapter's table, or of the figure's readout, at a spot of 100."""

    def gap(sign, kind):
        return lambda spot: (
            lp.bs_price(spot, barrier, kind=kind, **MARKET)
            + sign * (barrier - strike) * lp.digital_price(spot, barrier, kind=kind, **MARKET)
        )

    claims = {
        "C": lambda spot: lp.bs_price(spot, strike, **MARKET),
        "P": lambda spot: lp.bs_price(spot, strike, kind="put", **MARKET),
        "G_+": gap(+1, "call"),
        "G_-": gap(-1, "put"),
        "0": lambda spot: 0,
    }
    words, total = ["+", *formula.split()], 0
    for sign, word in zip(words[::2], words[1::2], strict=True):
        claim = claims[word.removesuffix("^*")]
        claim = image(claim, barrier) if word.endswith("^*") else claim
        total += {"+": 1, "-": -1}[sign] * claim(100)
    return total


@pytest.mark.parametrize(("barrier_type", "kind"), CONTRACTS)
def test_each_entry_of_the_table_is_the_price(barrier_type, kind):
    text = (ROOT / "book" / "method-of-images.md").read_text("utf-8")
    assert r"| Contract | $K \ge B$ | $K < B$ |" in text
    name = f"{barrier_type.replace('-', '-and-').capitalize()} {kind}"
    high, low = re.search(rf"^\| {name} \| \$(.*)\$ \| \$(.*)\$ \|$", text, re.MULTILINE).groups()
    barrier = 90 if barrier_type.startswith("down") else 115
    for formula, strike in (high, barrier + 12), (high, barrier), (low, barrier - 12):
        price = lp.barrier_price(
            100, strike, barrier, barrier_type=barrier_type, kind=kind, **MARKET
        )
        assert evaluated(formula, strike, barrier) == pytest.approx(price, abs=1e-10)


@pytest.mark.parametrize(("barrier_type", "kind"), CONTRACTS)
def test_the_eight_are_priced_and_named_on_both_sides_of_the_barrier(barrier_type, kind):
    contract = {"barrier_type": barrier_type, "kind": kind}
    explorer = explorers.eight_barriers(**contract, **MARKET)
    expiring = explorers.eight_barriers(**contract, **MARKET | {"expiry": 1e-12})
    for barrier, strike in itertools.product([90, 100, 110], [80, 100, 120]):
        frame = explorer.evaluate(barrier=barrier, strike=strike)
        for spot, value in frame["value"], (100, frame["price"]):
            price = lp.barrier_price(spot, strike, barrier, **contract, **MARKET)
            assert value == pytest.approx(price, abs=1e-9)
        formula = frame["formula"].replace("₊", "_+").replace("₋", "_-").replace("−", "-")
        assert evaluated(formula, strike, barrier) == pytest.approx(np.interp(100, *frame["cut"]))
        ending = expiring.evaluate(barrier=barrier, strike=strike)
        for payoff, price in ("cut_payoff", "cut"), ("image_payoff", "image"):
            finals, here, there = np.intersect1d(ending[payoff][0], ending[price][0], False, True)
            away = finals != barrier
            paid, worth = ending[payoff][1][here], ending[price][1][there]
            assert paid[away] == pytest.approx(worth[away], abs=1e-3)


@pytest.mark.parametrize(
    ("barrier_type", "wrong", "says", "right"),
    [
        ("up-out", 90, "knocked out: move B above 100", 102),
        ("up-in", 100, "knocked in: move B above 100", 102),
        ("down-out", 120, "knocked out: move B below 100", 98),
    ],
)
def test_a_barrier_on_the_wrong_side_says_where_to_move_it(barrier_type, wrong, says, right):
    explorer = explorers.eight_barriers()
    assert explorer.evaluate(barrier_type=barrier_type, barrier=wrong)["state"] == says
    assert explorer.evaluate(barrier_type=barrier_type, barrier=right)["state"] == "not yet touched"


@pytest.mark.parametrize("barrier", [80, 96])
def test_below_the_spot_the_strike_gets_the_image_of_the_cut_off_call(barrier):
    explorer = explorers.down_and_out(strike=90, barrier=barrier, **MARKET)
    frame = explorer.evaluate()

    def cut(spot):
        return by_quadrature(lambda final: final - 90, spot, max(barrier, 90), 2000)

    spots, images = frame["image_curve"]
    assert images[20] == pytest.approx(image(cut, barrier)(spots[20]))
    assert (frame["cut"], frame["image"]) == pytest.approx((cut(100), image(cut, barrier)(100)))
    assert frame["cut"] - frame["image"] == pytest.approx(frame["knock_out"])
    assert "Image (down-and-in)" not in [readout.label for readout in explorer.readouts]


def test_the_surviving_density_is_the_gap_between_the_two_curves():
    frame = explorers.source_and_image(spot=4500, **MARKET).evaluate()
    (levels, source), (alive, surviving) = frame["source"], frame["surviving"]
    gap = np.interp(alive, levels, source - frame["image"][1])
    assert gap == pytest.approx(surviving, abs=0.01 * surviving.max())


@pytest.mark.parametrize("strike", [70, 105])
def test_the_hall_of_mirrors_sums_to_the_price_on_a_grid(strike):
    frame = explorers.hall_of_mirrors(strike=strike, images=8, **MARKET).evaluate()
    barriers = {"lower_barrier": 80, "upper_barrier": 130}
    grid = lp.solve_pde(lambda final: np.maximum(final - strike, 0), 100, **barriers, **MARKET)
    assert frame["sum"] == pytest.approx(grid.price, abs=1e-3)
    assert [frame["on_lower"], frame["on_upper"]] == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize("images", [1, 2, 3, 4])
def test_each_tooth_has_the_price_that_its_image_adds(images):
    explorer = explorers.hall_of_mirrors(**MARKET)
    before, after = explorer.evaluate(images=images - 1), explorer.evaluate(images=images)
    finals, paid = (rows[-1, 1:-1] for rows in after["teeth"])
    tooth = np.polynomial.Polynomial.fit(finals, paid, 5)
    price = by_quadrature(tooth, 100, finals.min(), finals.max())
    assert after["sum"] - before["sum"] == pytest.approx(price, rel=1e-4)


def test_four_images_are_the_fewest_that_give_four_decimals():
    frames = [explorers.hall_of_mirrors().evaluate(images=n) for n in range(9)]
    right = [abs(frame["sum"] - frame["exact"]) < 5e-5 for frame in frames]
    assert right == [False] * 4 + [True] * 5


def test_the_replies_to_the_opening_question():
    at_80, at_90, at_94 = (explorers.first_guess().evaluate(barrier=B) for B in (80, 90, 94))
    assert at_90["price"] / at_90["plain"] == pytest.approx(3 / 4, abs=0.02)
    assert at_94["price"] / at_94["plain"] > 1 / 2 and at_80["price"] / at_80["plain"] > 0.95
    assert [at_80["survival"], at_90["survival"]] == pytest.approx([2 / 3, 1 / 3], abs=0.025)


def test_the_edit_that_the_solution_describes_solves_the_exercise():
    market = {"expiry": 0.5, "vol": 0.2, "rate": 0.04, "dividend": 0.02}
    source = explorers.first_guess(spot=4500, strike=4400, barrier=4000, **market).source
    assert source.count('kind="call"') == 2
    code, _, call = source.replace('kind="call"', 'kind="put"').strip().rpartition("\n")
    exec(code, names := {})
    frame = eval(call, names).evaluate()
    assert questions()["ex-first-guess-put"].verdict([frame["guess"], frame["price"]]) == RIGHT


@pytest.mark.parametrize(
    ("keywords", "says"),
    [
        ({"lower_barrier": 105}, "must be below the spot"),
        ({"strike": 140, "upper_barrier": 130}, "above both the spot and the strike"),
        ({"images": 2.5}, "images must be a whole number"),
    ],
)
def test_a_corridor_that_makes_no_sense_is_refused(keywords, says):
    with pytest.raises(ValueError, match=says):
        explorers.hall_of_mirrors(**keywords)


@pytest.mark.parametrize(("name", "key"), [("first_guess", "price"), ("down_and_out", "knock_out")])
def test_a_barrier_between_stops_is_priced_exactly(name, key):
    price = lp.barrier_price(100, 100, 90.5, barrier_type="down-out", **MARKET)
    assert getattr(explorers, name)(**MARKET).evaluate(barrier=90.5)[key] == pytest.approx(price)


def test_half_an_image_goes_to_the_nearest_whole_number():
    with pytest.warns(UserWarning, match="nearest, 2"):
        explorers.hall_of_mirrors().evaluate(images=2.3)
