"""Where the book's files are, for the tests that read them."""

from pathlib import Path

from lectures_py.publish.sources import read_pages

ROOT = Path(__file__).parents[1]
NOTEBOOKS = ROOT / "book" / "notebooks"
PAGES = {page.name: page for page in read_pages(ROOT)}
CHAPTERS = [name for name, page in PAGES.items() if page.number]
# A browser loads this in half the time of most, and it has every kind of thing in it.
SHORT_CHAPTER = "smile-behaviour"
