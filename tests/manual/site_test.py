"""Builds the manual strictly with MkDocs, and inspects the site."""
import html.parser
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

from markdown_pages import CHECKOUT, page_files


class Html(html.parser.HTMLParser):
    def __init__(self, path: pathlib.Path) -> None:
        super().__init__()
        self.ids: set[str] = set()
        self.links: list[str] = []
        self.resources: list[str] = []
        self.source = path.read_text(encoding="utf-8")
        self.feed(self.source)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if value and name == "id":
                self.ids.add(value)
            elif value and name in ("href", "src"):
                (self.links if tag == "a" else self.resources).append(value)


class SiteTest(unittest.TestCase):
    pages: dict[pathlib.Path, Html]

    @classmethod
    def setUpClass(cls) -> None:
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        site = pathlib.Path(folder.name).resolve()
        subprocess.run([sys.executable, "-B", "-m", "mkdocs", "build", "--strict", "-d", site],
                       cwd=CHECKOUT, check=True)
        cls.pages = {path: Html(path) for path in site.rglob("*.html") if path.name != "404.html"}

    def test_every_page_is_built_and_in_the_menu(self) -> None:
        listed = re.findall(r"[\w/-]+\.md", (CHECKOUT / "mkdocs.yml").read_text(encoding="utf-8"))
        self.assertCountEqual([CHECKOUT / "docs" / name for name in listed], page_files()[1:])
        self.assertEqual(len(self.pages), len(listed))

    def test_all_that_a_page_loads_is_in_the_site(self) -> None:
        for path, page in self.pages.items():
            missing = [name for name in page.resources if not (path.parent / name).is_file()]
            self.assertEqual(missing, [], path.name)

    def test_links_reach_their_headings(self) -> None:
        for path, page in self.pages.items():
            for link in page.links:
                name, _, anchor = link.partition("#")
                if anchor and "://" not in name:
                    target = self.pages[(path.parent / name).resolve()] if name else page
                    self.assertIn(anchor, target.ids, f"{link} in {path.name}")

    def test_equations_are_set_as_mathml(self) -> None:
        self.assertTrue(any("<mfrac>" in page.source for page in self.pages.values()))
        for path, page in self.pages.items():
            prose = re.sub(r"<(math|code|script)\b.*?</\1>", "", page.source, flags=re.DOTALL)
            self.assertEqual(re.findall(r"[$\\].{0,30}", prose), [], path.name)
