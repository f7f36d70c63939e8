"""`help` shows a student the arguments and then the first sentence."""

import inspect
import pydoc

import offers

import lectures_py as lp


def test_the_first_sentence_comes_within_a_few_lines():
    text = pydoc.plain(pydoc.render_doc(lp.barrier_price))
    assert text.index("spot") < text.index("Price a call or put with one barrier") < 450


def test_no_documented_signature_spells_out_numpy_s_aliases():
    items = [item for item in map(offers.find, offers.documented_names()) if callable(item)]
    items += [each for item in items for _, each in inspect.getmembers(item, inspect.isfunction)]
    assert lp.FittedDensity.pdf in items
    assert [item for item in items if "numpy." in str(inspect.signature(item))] == []
