"""Which earlier cells a cell needs. The browser's kernel gets this file as `lectures_py_needs`."""

import ast
import json
import symtable
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from IPython.core.inputtransformer2 import TransformerManager

Cell = Sequence[str]  # its id and its source


class Names(NamedTuple):
    """What a cell does with the notebook's global names."""

    reads: set[str]  # before it has set them itself
    sets: dict[str, str]  # each with its import statement, or else ""
    reads_later: dict[str, set[str]]  # what each of its functions reads when it is called


def needed(cells: Sequence[Cell], ran: Sequence[Cell]) -> list[str]:
    """The ids of the cells to run first, so that the last of `cells` sees what Run All gives it.

    `cells` runs from the top of the notebook, and `ran` is what this kernel has run, oldest first.
    """
    target = len(cells) - 1
    plan = {target}
    while missing := _missing(cells, sorted(plan), ran) - plan:
        plan |= missing
    return [cells[index][0] for index in sorted(plan - {target})]


def answer(question: str) -> None:
    """Print `needed` for runner.js, which sends its two arguments as JSON."""
    print(*needed(*json.loads(question)))


def _missing(cells: Sequence[Cell], plan: list[int], ran: Sequence[Cell]) -> set[int]:
    """The cells whose names would be absent, or set by some other cell, when `plan` reads them."""
    setters = {name: how or key for key, code in ran for name, how in _names(code).sets.items()}
    above, missing = dict[str, int](), set()
    for index, (key, code) in enumerate(cells):
        names = _names(code)
        if index in plan:
            reads = list(names.reads)
            for name in reads:  # which grows, by what the functions among them read
                if name in above:
                    source_key, source = cells[above[name]]
                    reads += _names(source).reads_later.get(name, set()).difference(reads)
                    expected = _names(source).sets[name] or source_key
                    # Running the last cell twice, as with `count += 1`, is the student's choice.
                    is_repeat = index == plan[-1] and setters.get(name) == key
                    if setters.get(name) != expected and not is_repeat:
                        missing.add(above[name])
            setters |= {name: how or key for name, how in names.sets.items()}
        above |= dict.fromkeys(names.sets, index)
    return missing


@cache
def _names(source: str) -> Names:
    names = Names(set(), {}, {})
    try:
        statements = ast.parse(TransformerManager().transform_cell(source)).body
        tables = [symtable.symtable(ast.unparse(each), "", "exec") for each in statements]
    except SyntaxError:  # running it will say so
        return names
    for statement, table in zip(statements, tables, strict=True):
        symbols, inner = table.get_symbols(), _read_inside(table)
        changed, counters = _changed_and_counters(statement)
        reads = {each.get_name() for each in symbols if each.is_referenced()} | inner | changed
        names.reads.update(reads - names.sets.keys() - counters)
        imports = (
            ast.unparse(statement) if isinstance(statement, ast.Import | ast.ImportFrom) else ""
        )
        for name in {x.get_name() for x in symbols if x.is_assigned() or x.is_imported()} | changed:
            names.sets[name] = imports
            names.reads_later[name] = inner
    return names


def _read_inside(table: symtable.SymbolTable) -> set[str]:
    """The global names that the functions and classes in a statement read."""
    reads = set()
    for child in table.get_children():
        reads |= {each.get_name() for each in child.get_symbols() if each.is_global()}
        reads |= _read_inside(child)
    return reads


def _changed_and_counters(statement: ast.AST) -> tuple[set[str], set[str]]:
    """The names whose values a statement changes in place, and those that its loops count with."""
    changed, counters, nodes = set(), set(), [statement]
    for node in nodes:
        match node:
            case ast.FunctionDef() | ast.ClassDef() | ast.Lambda():
                continue
            case ast.For(target=target):
                counters |= {x.id for x in ast.walk(target) if isinstance(x, ast.Name)}
            case (
                ast.AugAssign(target=ast.Name(name))
                | ast.Subscript(ast.Name(name), ctx=ast.Store())
                | ast.Attribute(ast.Name(name), ctx=ast.Store())
                | ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "append" | "extend" | "update")))
            ):
                changed.add(name)
        nodes += ast.iter_child_nodes(node)
    return changed, counters
