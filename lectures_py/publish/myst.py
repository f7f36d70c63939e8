"""Parse MyST Markdown with the parser that builds the website."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple

from docutils.parsers.rst import Directive
from markdown_it.renderer import RendererHTML
from markdown_it.rules_inline import StateInline, link
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath.index import math_inline_dollar
from mdit_py_plugins.myst_role.index import myst_role
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.directives import parse_directive_text
from myst_parser.parsers.mdit import create_md_parser

InlineRule = Callable[[StateInline, bool], bool]

FENCES = ("fence", "colon_fence")
DISPLAYED = ("math_block", "math_block_label")


@dataclass
class Block:
    """A piece of a page: "text", "literal", "heading", "target", "code-cell" or a directive.

    A directive's kind is its name, such as "exercise" or "prediction".
    """

    kind: str
    argument: str = ""
    text: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    children: list["Block"] = field(default_factory=list)

    def walk(self) -> Iterator["Block"]:
        """This block and all those inside it, in reading order."""
        yield self
        for child in self.children:
            yield from child.walk()


class Span(NamedTuple):
    """A role, a link or a formula, and where its source lies in a text."""

    start: int
    end: int
    token: Token


def parse_blocks(markdown: str) -> list[Block]:
    """Split MyST Markdown at its headings, targets and fences. Text keeps its source."""
    lines, blocks, text_starts = markdown.split("\n"), list[Block](), 0
    for node in SyntaxTreeNode(PARSER.parse(markdown)).children:
        first, last = node.map or (0, 0)
        source = "\n".join(lines[first:last])
        if node.type in FENCES:
            blocks.append(_fenced(node, source))
        elif node.type == "myst_target":
            blocks.append(Block("target", node.content))
        elif node.type == "heading":
            title = node.children[0].content
            blocks.append(Block("heading", title, f"{'#' * int(node.tag[1])} {title}"))
        elif any(inner.type in FENCES and inner.info.startswith("{") for inner in node.walk()):
            raise ValueError(
                f"a directive must start in the first column, unlike that in {source!r}"
            )
        elif blocks and blocks[-1].kind == "text":
            blocks[-1].text = "\n".join(lines[text_starts:last])
        else:
            blocks.append(Block("text", text=source))
            text_starts = first
    return blocks


def find_spans(text: str) -> list[Span]:
    """Every role, link and formula in a text, in order, less those inside another or in code."""
    starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    found, seen = [], set()
    for token in PARSER.parse(text):
        if not token.map or (token.type != "inline" and token.type not in DISPLAYED):
            continue
        start, end = (starts[line] for line in token.map)
        source = text[start:end].rstrip()
        if token.type in DISPLAYED:
            found.append(Span(start + source.index("$$"), start + len(source), token))
        elif start not in seen:  # the cells of a table's row share a line
            seen.add(start)
            PARSER.parseInline(source, {"offset": start, "spans": found})
    outermost: list[Span] = []
    for span in sorted(found, key=lambda span: span.start):
        if not outermost or span.start >= outermost[-1].end:
            outermost.append(span)
    return outermost


def rewritten(text: str, rewrite: Callable[[Token, str], str]) -> str:
    """Replace each span of a text by `rewrite(token, source)`, and leave the rest as written."""
    for start, end, token in reversed(find_spans(text)):
        text = text[:start] + rewrite(token, text[start:end]) + text[end:]
    return text


class _AnyDirective(Directive):
    optional_arguments, final_argument_whitespace, has_content = 1, True, True
    option_spec = {"label": str}  # with none at all, MyST would take the options for text


def _fenced(node: SyntaxTreeNode, source: str) -> Block:
    opening, _, rest = source.partition("\n")
    closing = rest.rpartition("\n")[2].strip()
    if not closing.startswith(node.markup) or closing.strip(node.markup[0]):
        raise ValueError(f"the fence {opening!r} is never closed")
    name, _, argument = node.info.strip().partition(" ")
    if not name.startswith("{"):
        return Block("literal", text=source)
    parsed = parse_directive_text(_AnyDirective, argument, node.content, validate_options=False)
    children = parse_blocks("\n".join(parsed.body))
    return Block(name.strip("{}"), argument.strip(), options=parsed.options, children=children)


def _recording(rule: InlineRule, token_type: str) -> InlineRule:
    """markdown-it keeps no position for an inline token, so note each as its rule matches."""

    def recorded(state: StateInline, silent: bool) -> bool:
        start, before = state.pos, len(state.tokens)
        matched = rule(state, silent)
        if matched and not silent and "spans" in state.env:
            token = next(each for each in state.tokens[before:] if each.type == token_type)
            offset = state.env["offset"]
            state.env["spans"].append(Span(offset + start, offset + state.pos, token))
        return matched

    return recorded


PARSER = create_md_parser(
    MdParserConfig(enable_extensions={"colon_fence", "dollarmath"}), RendererHTML
)
PARSER.inline.ruler.at("link", _recording(link, "link_open"))
PARSER.inline.ruler.at("myst_role", _recording(myst_role, "myst_role"))
PARSER.inline.ruler.at("math_inline", _recording(math_inline_dollar(), "math_inline"))
