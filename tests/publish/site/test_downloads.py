"""The site's downloads. Addresses are tried on the real notebooks and two pages with no code."""

import json
import re
import shutil
import subprocess
import sys
import urllib.request
import zipfile

import pytest
import yaml
from book_paths import NOTEBOOKS, ROOT
from bs4 import BeautifulSoup
from environments import CLASSROOM, Environment, errors, printed, variables

from lectures_py import __version__
from lectures_py.cli.build import JUPYTER_BOOK
from lectures_py.publish.notebooks.editions import edition, stored_notebooks
from lectures_py.publish.notebooks.setup_cell import helper_address, with_helper_address
from lectures_py.publish.site.archives import installers, notebooks_zip

pytestmark = pytest.mark.slow

CHAPTER = "digitals-under-skew"
REPOSITORY, PATH = "https://github.com/owner/book", f"student/{CHAPTER}.ipynb"
LAUNCH_LINKS = {
    f"https://colab.research.google.com/github/owner/book/blob/main/{PATH}",
    f"https://mybinder.org/v2/gh/owner/book/main?urlpath=lab/tree/{PATH}",
}
ZIP = "downloads/smiles-and-mirrors-notebooks.zip"


def write_book(root, stored_address="", **settings):
    (root / "book/notebooks").mkdir(parents=True, exist_ok=True)
    for name, notebook in stored_notebooks(ROOT).items():
        text = json.dumps(with_helper_address(notebook, stored_address))
        (root / "book/notebooks" / name).write_text(text)
    (root / "book" / "references.bib").touch()
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    config["html"]["baseurl"] = config["repository"]["url"] = ""
    (root / "_config.yml").write_text(yaml.safe_dump(config | settings))
    toc = f"format: jb-book\nroot: book/index\nchapters:\n- file: book/{CHAPTER}\n"
    (root / "_toc.yml").write_text(toc)
    for name in "index", CHAPTER:
        (root / "book" / f"{name}.md").write_text(f"# {name}\n")
    return root


def build(root, **settings):
    command = [sys.executable, "-c", JUPYTER_BOOK, "build", root]
    done = subprocess.run(command, env=variables(**settings), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return root / "_build" / "html"


def page(site):
    return BeautifulSoup((site / "book" / f"{CHAPTER}.html").read_text("utf-8"), "html.parser")


def launch_links(site):
    return {link["href"] for link in page(site).find_all("a", href=re.compile("colab|binder"))}


@pytest.fixture
def jupyter(tmp_path):
    return Environment(tmp_path / "jupyter", CLASSROOM)


def test_the_zip_runs_with_only_the_five_libraries(site, jupyter, tmp_path):
    assert page(site).select_one(f".lp-notebook-link a[href='../{ZIP}']")
    shutil.unpack_archive(site / ZIP, tmp_path / "unzipped")
    (folder,) = (tmp_path / "unzipped").iterdir()
    paths = sorted(folder.glob("*.ipynb"))
    assert [path.name for path in paths] == list(stored_notebooks(ROOT))
    cells = [cell for path in paths for cell in json.loads(path.read_bytes())["cells"]]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    imports = re.findall(r"^(?:from \S+ )?import [^(\n]+$", code, re.M)
    jupyter.run("python", "-c", "\n".join(imports), cwd=folder)
    outputs = jupyter.outputs(folder / f"{CHAPTER}.ipynb")
    assert errors(outputs) == []
    assert "No answer yet." in printed(outputs) and "Right." not in printed(outputs)


def test_the_same_sources_give_the_same_downloads(site):
    for name, content in installers(ROOT).items():
        assert (site / "downloads" / name).read_bytes() == content, "run `make book`"
    address = helper_address(json.loads((site / "notebooks/index.ipynb").read_bytes()))
    again = notebooks_zip(edition(ROOT, solutions=False, address=address))
    assert (site / ZIP).read_bytes() == again
    assert not any("__pycache__" in name for name in zipfile.ZipFile(site / ZIP).namelist())


def test_with_no_address_a_lone_notebook_says_what_to_do_and_that_works(site, jupyter, tmp_path):
    (tmp_path / "empty").mkdir()
    lone = tmp_path / "empty" / "index.ipynb"
    lone.write_text(json.dumps(with_helper_address(stored_notebooks(ROOT)[lone.name], "")))
    (error,) = errors(jupyter.outputs(lone))
    assert "download smiles-and-mirrors-notebooks.zip" in error and "beside this notebook" in error
    shutil.unpack_archive(site / ZIP, tmp_path)
    shutil.move(tmp_path / "smiles-and-mirrors-notebooks" / "lectures_py", lone.parent)
    assert errors(jupyter.outputs(lone)) == []


def test_a_published_site_has_launch_links_and_its_lone_notebook_installs_the_helper(
    jupyter, serve, tmp_path
):
    address = f"{serve(tmp_path / 'book' / '_build')}/html"
    hub = {"jupyterhub_url": "https://hub.example.org"}
    root = write_book(
        tmp_path / "book", launch_buttons=hub, repository={"url": REPOSITORY, "branch": "main"}
    )
    site = build(root, LECTURES_PY_SITE_URL=address)
    assert launch_links(site) == LAUNCH_LINKS
    (link,) = {each["href"] for each in page(site).find_all("a", href=re.compile("git-pull"))}
    assert link.endswith(f"lab%2Ftree%2Fbook%2Fstudent%2F{CHAPTER}.ipynb")
    assert f"%pip install {address}/downloads/lectures_py.zip" in page(site).text

    (tmp_path / "empty").mkdir()
    lone = tmp_path / "empty" / "index.ipynb"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    lone.write_bytes(direct.open(f"{address}/notebooks/{lone.name}").read())
    jupyter.borrow(["pip", "openpyxl"])

    (site / "downloads").rename(site / "away")
    outputs = jupyter.outputs(lone)
    assert "404" in printed(outputs) and "beside this notebook" in errors(outputs)[0]
    (site / "away").rename(site / "downloads")

    outputs = jupyter.outputs(lone)
    assert errors(outputs) == [] and any("image/png" in each.get("data", ()) for each in outputs)
    assert (jupyter.packages / f"lectures_py-{__version__}.dist-info").is_dir()
    jupyter.run("lectures-py", "notebooks", "teacher", "--solutions")
    assert len(list(jupyter.folder.glob("teacher/*"))) == len(list(NOTEBOOKS.glob("*.ipynb")))


def test_the_address_that_released_notebooks_hold_installs_todays_helper(site, jupyter, serve):
    jupyter.borrow(["pip", "openpyxl"])
    address = f"{serve(site)}/downloads/lectures_py-1.3.0-py3-none-any.whl"
    jupyter.run(
        "python",
        "-m",
        "pip",
        "install",
        "--no-compile",
        address,
        PIP_NO_INDEX="1",
        no_proxy="127.0.0.1",
    )
    code = "from lectures_py.pricing.barriers.single import barrier_price as price\n"
    code += "print(f\"{price(100, 100, 120, 1, 0.25, rate=0.05, barrier_type='up-out'):.6f}\")"
    assert jupyter.run("python", "-c", code).stdout == "0.691324\n"


@pytest.mark.sweep
def test_a_rebuild_follows_the_addresses_and_colab_can_get_the_helper(tmp_path):
    helper = f"git+{REPOSITORY}@main"
    assert launch_links(build(write_book(tmp_path))) == set()

    site = build(tmp_path, LECTURES_PY_REPOSITORY_URL=REPOSITORY)  # no source has changed
    assert launch_links(site) == LAUNCH_LINKS
    assert f"%pip install {helper}" in page(site).text

    build(write_book(tmp_path, helper, repository={"url": REPOSITORY, "branch": "main"}))
    assert launch_links(site) == LAUNCH_LINKS
    assert "%pip" not in page(site).text
