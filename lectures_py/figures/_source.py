"""Gather a function and all that it uses into one script, which a reader can paste and change."""

import ast
import importlib
import inspect
import symtable
import sys
import textwrap
from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate
from typing import Any

import numpy as np

WIDTH = 96  # once indented, 100


def script(function: Callable[..., Any], keywords: Mapping[str, Any]) -> str:
    """The function as `my_NAME`, and a call with `keywords`.

    Its imports, constants and helpers go inside it, so that they replace no name of a chapter's.
    """
    name, gathered = function.__name__, _Gathered(function.__module__.rpartition(".")[0])
    gathered.add(function.__module__, {name})
    pieces = list(gathered.definitions.values())
    (own,) = (piece for piece in pieces if f"def {name}(" in piece)
    docstring = ast.parse(own).body[0].body[0]  # type: ignore[attr-defined]
    lines, defaults = own.splitlines(), inspect.signature(function).parameters.values()
    needs = "\n\n".join([gathered.import_lines(), *(each for each in pieces if each is not own)])
    return "\n".join(
        [
            f"def my_{name}(\n    *,",
            *(f"    {_argument(each.name, each.default)}," for each in defaults),
            "):",
            *lines[docstring.lineno - 1 : docstring.end_lineno],
            textwrap.indent(needs, "    ") + "\n",
            "\n".join(lines[docstring.end_lineno :]).lstrip("\n"),
            f"\n\nmy_{name}({', '.join(_argument(*pair) for pair in keywords.items())})\n",
        ]
    )


def without_edit(cell: str) -> str:
    """A cell with each statement that calls `edit` made a comment, or "" if it has none."""
    try:
        asking = [x for x in ast.parse(cell).body if ast.unparse(x).endswith(".edit()")]
    except SyntaxError:  # IPython's own syntax
        return ""
    rows = {row for each in asking for row in range(each.lineno, (each.end_lineno or 0) + 1)}
    lines = enumerate(cell.rstrip().splitlines(), 1)
    return "\n".join("# " * (row in rows) + line for row, line in lines) if rows else ""


class _Gathered:
    """Definitions are copied from the modules of one package. All else is imported."""

    def __init__(self, package: str) -> None:
        self.package = package
        self.imports: dict[str, set[str]] = {}  # a module's names; none for `import module`
        self.definitions: dict[tuple[str, int], str] = {}

    def add(self, module: str, wanted: set[str]) -> None:
        lines = _untyped(inspect.getsource(importlib.import_module(module))).splitlines()
        statements = ast.parse("\n".join(lines)).body
        needed = []
        # A function may use what is defined below it, so go round until nothing is added.
        while new := [s for s in statements if s not in needed and wanted & set(_defined(s))]:
            needed += new
            for statement in new:
                wanted = wanted | _used(_text(statement, lines))
        for statement in (each for each in statements if each in needed):
            if isinstance(statement, ast.Import | ast.ImportFrom):
                self._import(statement, wanted)
            else:
                self.definitions[module, statement.lineno] = _text(statement, lines)

    def import_lines(self) -> str:
        """The standard library, other libraries and this one, as three paragraphs."""
        groups: list[list[str]] = [[], [], []]
        for module, names in sorted(self.imports.items(), key=lambda i: (bool(i[1]), i[0])):
            top = module.replace(" ", ".").partition(".")[0]
            group = 0 if top in sys.stdlib_module_names else 1 + self.package.startswith(top)
            groups[group].append(_import_line(module, names))
        return "\n\n".join("\n".join(group) for group in groups if group)

    def _import(self, statement: ast.Import | ast.ImportFrom, wanted: set[str]) -> None:
        pairs = zip(statement.names, _defined(statement), strict=True)
        names = {ast.unparse(alias) for alias, name in pairs if name in wanted}
        if isinstance(statement, ast.Import):
            self.imports |= {name: set() for name in names}
        elif (module := statement.module or "").startswith(f"{self.package}."):
            self.add(module, names)
        else:
            self.imports.setdefault(module, set()).update(names)


def _untyped(source: str) -> str:
    """The source without its type annotations, as a chapter's cell would have it."""
    text = source.encode()  # ast counts columns in bytes
    starts = [0, *accumulate(map(len, text.splitlines(keepends=True)))]
    hints = [
        (
            starts[hint.lineno - 1] + hint.col_offset,
            starts[hint.end_lineno - 1] + hint.end_col_offset,
            node,
        )
        for node in ast.walk(ast.parse(source))
        if (hint := getattr(node, "annotation", None) or getattr(node, "returns", None))
    ]
    for start, end, node in sorted(hints, key=lambda each: -each[0]):
        before, after = text[:start].removesuffix(b": ").removesuffix(b" -> "), text[end:]
        if isinstance(node, ast.arg) and after.startswith(b" = "):
            after = b"=" + after.removeprefix(b" = ")
        text = before + after
    return text.decode()


def _argument(name: str, value: Any) -> str:
    if not callable(value):
        return f"{name}={np.asarray(value).tolist()!r}"
    if not (called := getattr(value, "__name__", "")).isidentifier():
        raise ValueError(f"the source can pass a function only by its name: define {name} with def")
    return f"{name}={called}"


def _import_line(module: str, names: set[str]) -> str:
    if not names:
        return f"import {module}"
    listed = ", ".join(sorted(names, key=lambda name: (not name.isupper(), name)))
    if len(line := f"from {module} import {listed}") <= WIDTH:
        return line
    wrapped = textwrap.fill(listed, WIDTH - 1, initial_indent="    ", subsequent_indent="    ")
    return f"from {module} import (\n{wrapped},\n)"


def _defined(statement: ast.stmt) -> Iterator[str]:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        yield from (alias.asname or alias.name.partition(".")[0] for alias in statement.names)
    elif isinstance(statement, ast.FunctionDef | ast.ClassDef):
        yield statement.name
    elif isinstance(statement, ast.Assign):
        names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
        yield from (name.id for name in names if isinstance(name.ctx, ast.Store))


def _used(source: str) -> set[str]:
    """The global names that a statement reads."""
    tables, names = [symtable.symtable(source, "", "exec")], set()
    for table in tables:
        tables += table.get_children()
        symbols = table.get_symbols()
        names |= {each.get_name() for each in symbols if each.is_global() and each.is_referenced()}
    return names


def _text(statement: ast.stmt, lines: list[str]) -> str:
    """A statement with the comment above it, less the decorator that ties it to the book."""
    decorators = getattr(statement, "decorator_list", [])
    first = min(each.lineno for each in [statement, *decorators]) - 1
    while first and lines[first - 1].startswith("#"):
        first -= 1
    return "\n".join(line for line in lines[first : statement.end_lineno] if line != "@steerable")
