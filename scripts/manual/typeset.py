"""A hook for MkDocs that turns TeX into MathML, which browsers show with no script.

The pages write $x$ and fenced `math` blocks, which git hosts typeset as they stand.
"""
import html
import re
import shutil
import subprocess
from typing import Any

from mkdocs.exceptions import PluginError

FENCED = re.compile(r"^```math\n(.*?)\n```$", re.DOTALL | re.MULTILINE)
# What the extension arithmatex makes of an equation: \(inline\) or \[displayed\].
MARKED = re.compile(r'(?<=class="arithmatex">)\\([(\[])(.*?)\\[)\]](?=</(?:span|div)>)', re.DOTALL)


def mathml(equations: list[str], page: str) -> list[str]:
    if not shutil.which("pandoc"):
        raise PluginError("pandoc sets the equations, and is not on PATH; install it")
    pandoc = subprocess.run(["pandoc", "--from=markdown", "--to=html", "--mathml", "--wrap=none"],
                            input="\n\n".join(equations), capture_output=True, encoding="utf-8")
    typeset = re.findall(r"<math\b.*?</math>", pandoc.stdout, re.DOTALL)
    if len(typeset) != len(equations):
        raise PluginError(f"{page} has an equation that pandoc cannot read:\n{pandoc.stderr}")
    return typeset


def on_page_markdown(markdown: str, **_: Any) -> str:
    return FENCED.sub(r"$$\n\1\n$$", markdown)


def on_page_content(content: str, page: Any, **_: Any) -> str:
    equations = []
    for bracket, tex in MARKED.findall(content):
        dollars = "$" if bracket == "(" else "$$"
        equations.append(dollars + " ".join(html.unescape(tex).split()) + dollars)
    typeset = iter(mathml(equations, page.file.src_path) if equations else [])
    return MARKED.sub(lambda _: next(typeset), content)
