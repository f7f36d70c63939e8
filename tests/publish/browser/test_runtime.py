"""Assembling the runtime, from a small imitation of an official folder."""

import hashlib
import json

import pytest

from lectures_py.publish.browser import runtime
from lectures_py.publish.browser.lite import LITE, OWN_RUNTIME, point_at
from lectures_py.publish.browser.packages import jupyter_packages
from lectures_py.publish.site.archives import zipped


@pytest.fixture
def official(tmp_path):
    folder, packages = tmp_path / "official", {}
    folder.mkdir()
    for name in *runtime.PRELOADED, *runtime.ON_DEMAND, "needed", "unused":
        wheel = zipped({f"{name}-1.dist-info/licenses/LICENSE": f"Terms of {name}".encode()})
        (folder / f"{name}.whl").write_bytes(wheel)
        packages[name] = {
            "file_name": f"{name}.whl",
            "sha256": hashlib.sha256(wheel).hexdigest(),
            "depends": ["needed"] * (name == "scipy"),
        }
    for name in runtime.CORE:
        (folder / name).write_text(name)
    lock = {"info": {"abi_version": runtime.ABI}, "packages": packages}
    (folder / runtime.LOCK).write_text(json.dumps(lock))
    return folder


def test_it_takes_what_is_needed_with_its_licences(official, tmp_path):
    runtime.assemble(target := tmp_path / "site", official)
    names = {path.name for path in official.iterdir()} - {"unused.whl"}
    assert {path.name for path in target.iterdir()} == names | {"THIRD-PARTY-NOTICES.txt"}
    assert "unused" not in (target / runtime.LOCK).read_text()
    assert "Terms of needed" in (target / "THIRD-PARTY-NOTICES.txt").read_text()


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("needed.whl", "changed", "needed.whl does not have its official SHA-256"),
        ("scipy.whl", None, "has no scipy.whl"),
        ("pyodide.asm.wasm", None, "has no pyodide.asm.wasm"),
        (runtime.LOCK, '{"info": {"abi_version": "2024_0"}}', "this has 2024_0"),
    ],
)
def test_a_wrong_folder_is_refused_and_the_old_runtime_stays(
    name, content, says, official, tmp_path
):
    runtime.assemble(target := tmp_path / "site", official)
    before = {path: path.read_bytes() for path in target.iterdir()}
    (official / name).write_text(content) if content else (official / name).unlink()
    with pytest.raises(ValueError, match=says):
        runtime.assemble(target, official)
    assert {path: path.read_bytes() for path in target.iterdir()} == before


def test_without_npm_it_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    with pytest.raises(runtime.NoNpm, match="make selfhosted PYODIDE="):
        runtime.assemble(tmp_path / "site")


def test_the_address_is_the_setting_or_the_sites_own_copy_or_the_official_one(tmp_path):
    def address(*setting):
        point_at(tmp_path, *setting)
        return json.loads((tmp_path / LITE / "book" / "pyodide.json").read_bytes())

    (tmp_path / LITE / "book").mkdir(parents=True)
    assert address() == f"{runtime.OFFICIAL}/"
    (tmp_path / LITE / OWN_RUNTIME).mkdir()
    assert (address(), address("http://127.0.0.1/p")) == ("../pyodide/", "http://127.0.0.1/p/")


def test_no_code_compiled_for_this_machine_is_sent_to_a_browser():
    files = jupyter_packages([]).files
    assert "wcwidth/__init__.py" in files
    programs = b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe", b"MZ\x90"
    assert [name for name, content in files.items() if content.startswith(programs)] == []
