"""Finds the manual's pages, and splits each into its prose and its fenced blocks."""
import dataclasses
import pathlib
import re
import textwrap

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]

OPENING = re.compile(r"[ >]*(?P<fence>`{3,}|~{3,})(?P<info>[^`]*)")
INFO = re.compile(r'(?P<language>[\w+]*)(?: title="(?P<title>[\w.-][\w./-]*)")?')
COMMENT = re.compile(r" *<!-- *test:? *(?P<word>\S*) *(?P<argument>.*?) *-->")


class Mistake(Exception):
    """Something in a page is wrong, or is not understood."""


@dataclasses.dataclass
class Block:
    line: int
    language: str
    text: str
    title: str = ""
    # The first word of the comment `test:` above the block, and the rest of it.
    directive: str = ""
    argument: str = ""


@dataclasses.dataclass
class Page:
    prose: str
    blocks: list[Block]


def page_files() -> list[pathlib.Path]:
    return [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").rglob("*.md"))]


def parse(markdown: str) -> Page:
    """Refuses whatever would let a block go unseen, or a comment go unheeded."""
    prose = [""]
    blocks = []
    lines = enumerate(markdown.splitlines(), start=1)
    for number, line in lines:
        comment = COMMENT.fullmatch(prose[-1])
        opening = OPENING.fullmatch(line)
        if not opening:
            if comment:
                raise Mistake(f"line {number}: a block must follow the comment `test:` at once")
            if (line.startswith(("    ", "\t")) and not prose[-1]) or "<pre" in line.split(">"):
                raise Mistake(f"line {number}: put code between fences, and name its language")
            prose.append(line)
            continue
        info = INFO.fullmatch(opening["info"])
        if not info:
            raise Mistake(f'line {number}: a fence takes a language, then perhaps title="NAME"')
        body = ""
        for _, inner in lines:
            if inner.strip() == opening["fence"]:
                break
            body += inner + "\n"
        else:
            raise Mistake(f"line {number}: the block is never closed")
        text = textwrap.dedent(body) if line.startswith(" ") else body
        directive = comment.groups() if comment else ()
        blocks.append(Block(number, info["language"], text, info["title"] or "", *directive))
        prose.append("")
    return Page("\n".join(prose), blocks)


def read_page(path: pathlib.Path) -> Page:
    return parse(path.read_text(encoding="utf-8"))
