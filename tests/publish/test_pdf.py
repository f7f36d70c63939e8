import re

from pypdf import PdfReader

from lectures_py.publish import pdf


def test_the_pdf_has_contents_typeset_formulas_open_solutions_and_stills(
    site, tmp_path, chromium_found
):
    names = ["index", "digitals-under-skew", "method-of-images"]
    pdf.write_pdf([site / "book" / f"{name}.html" for name in names], tmp_path / "book.pdf")
    reader = PdfReader(tmp_path / "book.pdf")
    pages = [" ".join(page.extract_text().split()) for page in reader.pages]
    text = " ".join(pages)

    listed = int(re.search(r"The method of images ?(\d+)", " ".join(pages[1:3]))[1])
    assert "The method of images" in pages[listed - 1][:60]
    chapters = [entry for entry in reader.outline if not isinstance(entry, list)]
    assert reader.get_destination_page_number(chapters[-1]) == listed - 1

    assert not re.search(r"\\frac|\\\(|\\\[", text)
    assert re.search(r"put guess +[\d.-]+, price 13.55", text)  # what a folded solution prints
    assert "Survival probability" in text and "34.8%" in text  # an explorer's readout
    links = [note.get_object() for page in reader.pages for note in page.get("/Annots", [])]
    assert links and not any("file:" in str(link.get("/A", "")) for link in links)
