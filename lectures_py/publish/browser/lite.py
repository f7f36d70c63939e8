"""Put JupyterLite, the student notebooks and the helper inside a built site."""

import hashlib
import json
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path

from lectures_py.publish.addresses import Addresses
from lectures_py.publish.browser.packages import jupyter_packages, notices
from lectures_py.publish.browser.runtime import OFFICIAL, PRELOADED
from lectures_py.publish.contents import helper_files
from lectures_py.publish.notebooks.course import course
from lectures_py.publish.notebooks.editions import as_files, edition
from lectures_py.publish.site.archives import zipped

LITE, OWN_RUNTIME = "lite", "pyodide"  # folders: in the site, and in the first
FIRST_VISIT_MB = 40  # compressed; benchmarks/running.py measures it
SCRIPTS = {path.name: path.read_bytes() for path in sorted(Path(__file__).parent.glob("static/*"))}
# A name that follows the content keeps a browser's cache from mixing two editions.
SCRIPT_FOLDER = f"scripts-{hashlib.sha256(b''.join(SCRIPTS.values())).hexdigest()[:12]}"
IN_THE_KERNEL = ("needs.py", "start.py")
KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
TOOLS = ("jupyterlite-core", "jupyterlite-pyodide-kernel", "jupyterlab_widgets")
EXTENSIONS = ("@jupyterlite/pyodide-kernel-extension", "@jupyter-widgets/jupyterlab-manager")
KERNEL_WHEELS = f"extensions/{EXTENSIONS[0]}/static/pypi"
NO_DATE = "2020-01-01T00:00:00Z"  # so that the same sources give the same bytes

SETTINGS = {
    "appName": "Smiles and Mirrors",
    "contentsAllJsonFile": "all.json",
    "federated_extensions": [
        {
            "name": "smiles-and-mirrors",
            "load": f"../../book/{SCRIPT_FOLDER}/entry.js",
            "extension": ".",
        }
    ],
    "disabledExtensions": [
        "@jupyter-notebook/notebook-extension:checkpoints",  # it would date all from NO_DATE
        "@jupyterlite/services-extension:default-drive",  # drive.js
        "@jupyterlab/notebook-extension:cell-executor",  # runner.js
    ],
    "exposeAppInBrowser": True,  # for the tests and the benchmarks
    "litePluginSettings": {
        "@jupyterlite/pyodide-kernel-extension:kernel": {
            "pyodideUrl": f"./book/{SCRIPT_FOLDER}/loader.js",
            # The kernel installs each of these in turn, unless it is told that the loader has.
            "loadPyodideOptions": {
                "packages": [
                    "micropip",
                    "piplite",
                    "ipykernel",
                    "comm",
                    "pyodide-kernel",
                    "jedi",
                    "ipython",
                ]
            },
        }
    },
    "settingsOverrides": {
        # work.js saves, and drive.js keeps both versions where "File Changed" would drop one.
        "@jupyterlab/docmanager-extension:plugin": {
            "autosave": False,
            "lastModifiedCheckMargin": 10**15,
        },
        "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
    },
}


def lite_address(name: str) -> str:
    """Where the site opens the course's notebook `name`."""
    return f"{LITE}/notebooks/index.html?path={name}"


def write_lite(site: Path, root: Path, addresses: Addresses) -> None:
    """Write all that a reader's browser needs, except Pyodide. Nothing here uses the network."""
    lite = site / LITE
    _write_application(lite)
    notebooks = course(edition(root, solutions=False, address=addresses.helper))
    for notebook in notebooks.values():
        notebook["metadata"] = notebook["metadata"] | {"kernelspec": KERNEL}
    files = as_files(notebooks)
    _replace(lite / "files", files)
    _replace(lite / "api" / "contents", {"all.json": _json(_listing(files))})

    packages = jupyter_packages(sorted((lite / KERNEL_WHEELS).glob("*.whl")))
    ours = {f"lectures_py_{x}": Path(__file__).with_name(x).read_bytes() for x in IN_THE_KERNEL}
    zips = {"jupyter": zipped(packages.files), "helper": zipped(helper_files() | ours)}
    archives = {f"{name}-{hashlib.sha256(x).hexdigest()[:12]}.zip": x for name, x in zips.items()}
    own = dict(archives)
    own["THIRD-PARTY-NOTICES.txt"] = notices(packages.files)
    own["packages.json"] = _json(
        {"archives": list(archives), "bundled": packages.names, "preloaded": PRELOADED}
    )
    _replace(lite / "book", own)
    _replace(lite / "book" / SCRIPT_FOLDER, SCRIPTS)
    point_at(site, addresses.pyodide)


def point_at(site: Path, address: str = "") -> None:
    """Say where Pyodide is: at `address`, or else inside the site, or else at its official home."""
    inside = f"../{OWN_RUNTIME}" if (site / LITE / OWN_RUNTIME).is_dir() else ""
    (site / LITE / "book" / "pyodide.json").write_bytes(_json(f"{address or inside or OFFICIAL}/"))


def _write_application(lite: Path) -> None:
    """Build JupyterLite itself, unless it is there and nothing that it depends on has changed."""
    stamp, wanted = (
        lite / "built-from.json",
        _json([{name: version(name) for name in TOOLS}, SETTINGS]),
    )
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    with tempfile.TemporaryDirectory() as scratch:
        built = Path(scratch, "built")
        config = {"jupyter-lite-schema-version": 0, "jupyter-config-data": SETTINGS}
        Path(scratch, "jupyter-lite.json").write_bytes(_json(config))
        # Only these two: any other extension in the environment would go to every reader.
        options = [f"--LiteBuildConfig.federated_extensions={_installed(x)}" for x in EXTENSIONS]
        options += ["--ignore-sys-prefix", "--no-sourcemaps", "--no-unused-shared-packages"]
        options += [f"--apps={app}" for app in ("notebooks", "tree", "edit")]
        command = [
            sys.executable,
            "-m",
            "jupyterlite_core",
            "build",
            f"--output-dir={built}",
            *options,
        ]
        done = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"JupyterLite did not build:\n{done.stdout}{done.stderr}")
        icons = built / "static" / "favicons"  # the notebook page asks for these, and finds none
        icons.mkdir(parents=True, exist_ok=True)
        for name in "favicon-notebook.ico", "favicon-busy-1.ico":
            shutil.copyfile(built / "notebooks" / "favicon.ico", icons / name)
        for old in (each for each in lite.glob("*") if each.is_dir() and each.name != OWN_RUNTIME):
            shutil.rmtree(old)
        shutil.copytree(built, lite, dirs_exist_ok=True)
    stamp.write_bytes(wanted)


def _installed(extension: str) -> Path:
    """An extension's folder, wherever pip put it."""
    folders = jupyter_path("labextensions", extension)
    if found := next(filter(Path.is_dir, map(Path, folders)), None):
        return found
    raise RuntimeError(f"Jupyter's extension {extension} is in none of {', '.join(folders)}")


def _listing(files: dict[str, bytes]) -> dict[str, Any]:
    """The folder as Jupyter's contents API describes one."""

    def entry(name: str, kind: str, **more: Any) -> dict[str, Any]:
        dates = {"created": NO_DATE, "last_modified": NO_DATE}
        plain = {"content": None, "format": None, "mimetype": None, "size": None, "writable": True}
        return {"name": name, "path": name, "type": kind} | dates | plain | more

    listed = [entry(name, "notebook", size=len(content)) for name, content in files.items()]
    return entry("", "directory", content=listed, format="json")


def _replace(folder: Path, files: dict[str, bytes]) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


def _json(value: Any) -> bytes:
    return json.dumps(value, indent=1, sort_keys=True).encode()
