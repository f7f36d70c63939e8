"""Give each block of a chapter the slide type that Jupyter's slideshows read."""

from collections.abc import Iterator
from itertools import pairwise

from markdown_it.tree import SyntaxTreeNode

from lectures_py.publish.myst import PARSER, Block
from lectures_py.publish.slides import PROSE, SUMMARY, Kind, Part, slides

STARTS, JOINS, NOTES, SKIP = "slide", "-", "notes", "skip"
TEXT_KINDS = {
    "paragraph": Kind.PARAGRAPH,
    "math_block": Kind.FORMULA,
    "math_block_label": Kind.EQUATION,
}


def slideshow(slide_type: str) -> dict[str, dict[str, str]]:
    """A cell's metadata for that slide type."""
    return {"slideshow": {"slide_type": slide_type}}


def with_slide_types(blocks: list[Block]) -> list[tuple[Block, str]]:
    """The blocks and their slide types. Text is cut only where a slide starts or ends."""
    pieces = list(_pieces(blocks))
    types = iter(_slide_types([part for _, part in pieces if part]))
    typed: list[tuple[Block, str]] = []
    for block, part in pieces:
        slide_type = next(types) if part else SKIP
        if typed and block.kind == typed[-1][0].kind == "text":
            before, its_type = typed[-1]
            if slide_type == (JOINS if its_type == STARTS else its_type):
                typed[-1] = Block("text", text=f"{before.text}\n{block.text}"), its_type
                continue
        typed.append((block, slide_type))
    return typed


def _slide_types(parts: list[Part]) -> list[str]:
    """A section's heading opens its first slide, and prose on no slide is the speaker's notes."""
    types = [NOTES if part.kind in PROSE else SKIP for part in parts]
    headings = [i for i, part in enumerate(parts) if part.kind in (Kind.TITLE, Kind.HEADING)]
    for slide in slides(parts):
        types[slide.start : slide.stop] = [JOINS] * len(slide)
        heading = max(i for i in headings if i < slide.start)
        types[heading if types[heading] == SKIP else slide.start] = STARTS
    for heading, following in pairwise(headings):
        if parts[heading].text == SUMMARY:
            types[following:] = [SKIP] * (len(parts) - following)
    return [STARTS, *types[1:]]


def _pieces(blocks: list[Block]) -> Iterator[tuple[Block, Part | None]]:
    in_solution = False
    for block in blocks:
        in_solution = block.kind == "solution-start" or in_solution and block.kind != "solution-end"
        if block.kind == "target":
            yield block, None
        elif in_solution:
            yield block, Part(Kind.OTHER)
        elif block.kind == "text":
            yield from _paragraphs(block.text)
        else:
            yield block, Part(_kind(block), block.argument)


def _paragraphs(text: str) -> Iterator[tuple[Block, Part]]:
    lines, nodes = text.split("\n"), SyntaxTreeNode(PARSER.parse(text)).children
    starts = [node.map[0] for node in nodes if node.map]
    for node, (first, last) in zip(nodes, pairwise([*starts, len(lines)]), strict=True):
        source = "\n".join(lines[first:last])
        yield Block("text", text=source), Part(TEXT_KINDS.get(node.type, Kind.LIST), source.strip())


def _kind(block: Block) -> Kind:
    if block.kind == "heading":
        return Kind.TITLE if block.text.startswith("# ") else Kind.HEADING
    if "figure" in block.options.get("mystnb", {}):
        return Kind.FIGURE
    is_warning = "warning" in (block.kind, *block.options.get("class", "").split())
    is_box = is_warning or block.kind == "prediction" or block.kind.startswith("prf:")
    return Kind.BOX if is_box else Kind.OTHER
