"""What the pages say of the checkout must be so: its files, its headers and its messages."""
import pathlib
import re
import unittest

from markdown_pages import CHECKOUT, page_files, read_page

# A block that no test runs will go stale, so each further one needs a decision.
MOST_SKIPPED_BLOCKS = 6
PATH = re.compile(r"`((?:\.ci|bench|cmake|core|docs|examples|plugins|scripts|sdk|tests)/[\w./-]*)")
HEADER = re.compile(r'[`"](carillon/[\w/]+\.hpp)')
LITERAL = r'"((?:[^"\\\n]|\\.)*)"'


def product_files(pattern: str) -> list[pathlib.Path]:
    return [path for folder in ("core", "sdk", "plugins")
            for path in (CHECKOUT / folder).rglob(pattern)]


def strings_in(source: str) -> list[str]:
    """The string literals of C++, with neighbours joined as the compiler joins them."""
    tokens = re.finditer(rf"//.*|'(?:[^'\\]|\\.)'|(?:{LITERAL}\s*)+", source)
    return ["".join(re.findall(LITERAL, token[0])).replace('\\"', '"')
            for token in tokens if token[0].startswith('"')]


def is_message(quoted: str, strings: list[str]) -> bool:
    """Whether one string holds every fixed part of the quoted message, in order."""
    pattern = re.compile(".*".join(re.escape(part.strip()) for part in quoted.split("...")))
    return any(pattern.search(string) for string in strings)


def anchors(page: pathlib.Path) -> set[str]:
    """As a git host names them. site_test.py checks those of the site."""
    headings = re.findall(r"^#+ (.*)", read_page(page).prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class PagesTest(unittest.TestCase):
    def test_each_quoted_failure_is_a_message_of_the_product(self) -> None:
        strings = [string for path in product_files("*.[ch]pp")
                   for string in strings_in(path.read_text(encoding="utf-8"))]
        prose = read_page(CHECKOUT / "docs/how-to/failures.md").prose
        cells = re.findall(r"^\| (?!Message|---)(.*?) \|", prose, re.MULTILINE)
        self.assertTrue(cells)
        self.assertFalse(is_message("the mode ... is lost in the post", strings))
        for cell in cells:
            with self.subTest(cell):
                quoted = re.findall("`(.*?)`", cell)
                self.assertTrue(quoted, "quote the message in backticks")
                self.assertEqual([each for each in quoted if not is_message(each, strings)], [],
                                 "no string in the source says this")

    def test_the_paths_and_headers_named_exist(self) -> None:
        headers = {path.as_posix().rpartition("/include/")[2] for path in product_files("*.hpp")}
        for page in page_files():
            with self.subTest(page.name):
                prose = read_page(page).prose
                self.assertEqual([path for path in PATH.findall(prose)
                                  if not (CHECKOUT / path).exists()], [])
                self.assertEqual(set(HEADER.findall(prose)) - headers, set())

    def test_links_lead_somewhere_on_a_git_host(self) -> None:
        for page in page_files():
            for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", read_page(page).prose):
                with self.subTest(page=page.name, link=link):
                    name, _, anchor = link.partition("#")
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_few_blocks_are_skipped(self) -> None:
        skipped = [f"{page.name}:{block.line}: {block.argument}" for page in page_files()
                   for block in read_page(page).blocks if block.directive == "skip"]
        self.assertLessEqual(len(skipped), MOST_SKIPPED_BLOCKS, skipped)
