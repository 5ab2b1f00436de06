"""The reader of pages must fail on each kind of wrong page."""
import pathlib
import tempfile
import unittest

from follow import Reader
from markdown_pages import Mistake, parse
from shown_output import has_json, has_line


def block(info: str, text: str, comment: str = "") -> str:
    return (f"<!-- test: {comment} -->\n" if comment else "") + f"```{info}\n{text}\n```\n\n"


def follow(markdown: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = pathlib.Path(folder)
        Reader(home, home / "prefix", home / "build").follow(parse(markdown).blocks)


class FollowTest(unittest.TestCase):
    def test_folder_variables_and_files_carry_over(self) -> None:
        follow(block("sh", "mkdir inner; cd inner; export WORD=bell")
               + block('text title="note"', "one\ntwo")
               + block('diff title="note"', " one\n-two\n+three")
               + block("sh", "cat ../inner/note; echo $WORD; exit 3", "status 3")
               + block("text", "one\nthree\nbell")
               + block("python", "print('{\"a\": [1, 2], \"b\": 0}')")
               + block("json", '{"a": [1]}')
               + block("sh", "false", "skip it needs root"))

    def test_wrong_pages_fail_for_their_own_reason(self) -> None:
        cases = {
            block("", "ls"): "no test knows",
            block("cpp", "int x;"): "no test knows",
            "- item\n\n  ~~~fortran\n  end\n  ~~~\n": "no test knows",
            "Words.\n\n    carillon run x\n": "between fences",
            "```sh\ntrue\n": "never closed",
            block("sh linenums=1", "true"): "a fence takes",
            "<!-- test: status 1 -->\n\n" + block("sh", "true"): "must follow",
            block("sh", "false | true\ntrue"): "status is 1, not 0",
            block("python", "raise SystemExit(4)"): "status is 4",
            block("sh", "true", "status 2"): "status is 0, not 2",
            block("sh", "true", "skip"): "incomplete",
            block("sh", "true", "later"): "unknown",
            block("sh", "echo a; echo b") + block("text", "b\na"): "'a' is not in",
            block("sh", "echo '{\"a\": 1}'") + block("json", '{"a": 2}'): "not part of",
            block('toml title="a.toml"', "x = 1"): "no later block uses a.toml",
            block('text title="a"', "x") + block('diff title="a"', "-y"): "does not hold",
            block("cmake", "project(other)", "from CMakeLists.txt"): "has no line",
        }
        for markdown, reason in cases.items():
            with self.subTest(markdown), self.assertRaisesRegex(Mistake, reason):
                follow(markdown)

    def test_numbers_may_differ_only_as_the_testing_page_says(self) -> None:
        shown = "2  polar 0.05 0.373671684-0.0889623i 4.9e-10 ... converged"
        printed = "2 polar   0.05 0.37367168-0.088962316i 1.2e-09 and converged"
        self.assertTrue(has_line(printed, shown))
        for right, wrong in (("2 polar", "12 polar"), ("2 polar", "-2 polar"), ("0.05", "0.06"),
                             ("0.37367168", "0.37367173"), ("0.37367168", "0.4"),
                             ("-0.08", "+0.08"), ("1.2e-09", "1.2e-06"), ("converged", "failed")):
            with self.subTest(wrong):
                self.assertFalse(has_line(printed.replace(right, wrong), shown))
        self.assertTrue(has_json({"x": 0.37367168441}, {"x": 0.3736717}))
        self.assertFalse(has_json({"x": 0.3736727}, {"x": 0.3736717}))
