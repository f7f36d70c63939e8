"""Python's start in the browser. The kernel there gets this file as `lectures_py_start`.

Half of an import's time goes on compiling. So a visit keeps its bytecode for the next.
"""

import gc
import importlib
import importlib.util
import io
import py_compile
import sys
import time
import zipfile
from pathlib import Path

BYTECODE = Path(sys.pycache_prefix or "")  # which loader.js has filled from the last visit
CHECKED_BY_HASH = (0b11).to_bytes(4, "little")  # the flags of a .pyc file, as in PEP 552
FIRST = ("piplite", "pyodide_kernel", "ipywidgets", "lectures_py.explorers", "lectures_py_needs")
STARTED = time.time()


def warm_up() -> None:
    """Import what every chapter needs."""
    sys.dont_write_bytecode = False
    gc.disable()  # imports make many objects and almost no garbage
    for name in FIRST:
        importlib.import_module(name)
    gc.freeze()
    gc.enable()
    sys.modules["pyodide_kernel"].ipython_shell.Completer.use_jedi = False  # it is not sent


def new_bytecode() -> bytes | None:
    """All the libraries' bytecode as a zip, unless this visit has added nothing to it."""
    for module in list(sys.modules.values()):  # those that came before `warm_up` have left none
        spec = getattr(module, "__spec__", None)
        is_library = spec and spec.cached and spec.origin.startswith("/lib/")
        if spec and is_library and not Path(spec.cached).exists():
            py_compile.compile(spec.origin)
    paths = list(BYTECODE.glob("lib/**/*.pyc"))
    if all(path.stat().st_mtime < STARTED for path in paths):
        return None
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in paths:
            source = Path(importlib.util.source_from_cache(str(path)))
            code = path.read_bytes()
            if code[4:8] != CHECKED_BY_HASH:
                # A source's date differs at every visit, so its hash must vouch for the bytecode.
                digest = importlib.util.source_hash(source.read_bytes())
                code = code[:4] + CHECKED_BY_HASH + digest + code[16:]
            archive.writestr(path.relative_to(BYTECODE).as_posix(), code)
    return packed.getvalue()
