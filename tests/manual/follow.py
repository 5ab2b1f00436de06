"""follow.py BUILD-FOLDER [PAGE...]: does what the pages say, block by block, as a reader would.

With no page named, it follows all of them, and runs the examples. docs/how-to/testing.md says how
each block is treated.
"""
import json
import os
import pathlib
import re
import resource
import shutil
import subprocess
import sys
import tempfile

from markdown_pages import CHECKOUT, Block, Mistake, page_files, read_page
from shown_output import has_json, missing_line

NOBODY = 65534
# Keeps Open MPI to this machine: shared memory and the loopback interface.
LOCAL_MPI = {"OMPI_MCA_plm": "isolated", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader",
             "OMPI_MCA_oob_tcp_if_include": "lo"}


def check_quotation(block: Block) -> None:
    def lines(text: str) -> list[str]:
        return [re.sub(r"\s+(#|//) .*", "", line).strip() for line in text.splitlines()]

    source = CHECKOUT / block.argument
    if not source.is_file():
        raise Mistake(f"there is no file {block.argument!r}")
    known = lines(source.read_text(encoding="utf-8"))
    for line in lines(block.text):
        if line and line not in known:
            raise Mistake(f"{block.argument} has no line {line!r}")


def patched(source: str, diff: str) -> str:
    lines = diff.splitlines()
    before = "".join(line[1:] + "\n" for line in lines if not line.startswith("+"))
    after = "".join(line[1:] + "\n" for line in lines if not line.startswith("-"))
    if source.count(before) != 1:
        raise Mistake(f"the file does not hold these lines just once:\n{before}")
    return source.replace(before, after)


def command_for(toml: str) -> str:
    for section, command in (("modes", "run"), ("spectrum", "spectrum")):
        if re.search(rf"^\[*{section}\b", toml, re.MULTILINE):
            return command
    return "background"


class Reader:
    """Follows one page in the empty folder `home`, and remembers what a shell would."""

    def __init__(self, home: pathlib.Path, prefix: pathlib.Path, build: pathlib.Path) -> None:
        self.home = home
        self.build = build
        self.folder = home
        self.printed = ""
        # For each file that the page saved or changed and has not used since, its block's line.
        self.unused: dict[str, int] = {}
        self.environment = {
            **os.environ, **LOCAL_MPI, "HOME": str(home), "TMPDIR": str(home),
            "PREFIX": str(prefix), "CARILLON_PLUGIN_PATH": "",
            "PYTHONPATH": str(prefix / "lib/python3/dist-packages"), "MPLBACKEND": "agg",
            "CARILLON_CACHE_DIR": str(home / "cache"),
            "PATH": f"{prefix / 'bin'}:{os.environ['PATH']}"}
        shutil.copytree(CHECKOUT / "examples", home / "examples")

    def follow(self, blocks: list[Block]) -> None:
        for block in blocks:
            try:
                self.treat(block)
            except (Mistake, OSError, ValueError) as error:
                raise Mistake(f"line {block.line}: {error}") from error
        for name, line in self.unused.items():
            raise Mistake(f"line {line}: no later block uses {name}")

    def treat(self, block: Block) -> None:
        runs = block.language in ("sh", "python", "toml") and not block.title
        if block.directive == "skip" and block.argument:
            self.printed = ""
        elif block.directive == "mpi" and not (self.build / "lib/carillon/mpi.module").exists():
            print(f"line {block.line} is not run, since this build has no MPI")
            self.note_uses(block.text)
        elif block.directive == "from":
            check_quotation(block)
            self.printed = ""
        elif runs and block.directive in ("", "status", "with-build", "mpi"):
            self.run(block)
        elif block.directive:
            raise Mistake(f"the comment `test: {block.directive}` is unknown, incomplete, or not "
                          "for this kind of block")
        elif block.title:
            self.save(block)
        elif block.language == "text":
            if (line := missing_line(self.printed, block.text)) is not None:
                raise Mistake(f"{line!r} is not in what was printed:\n{self.printed}")
        elif block.language == "json":
            if not has_json(json.loads(self.printed), json.loads(block.text)):
                raise Mistake(f"this is not part of what was printed:\n{self.printed}")
        elif block.language != "math":  # Building the site checks those.
            raise Mistake(f"no test knows what to do with a block of {block.language!r}; "
                          "see docs/how-to/testing.md")

    def save(self, block: Block) -> None:
        path = self.folder / block.title
        text = block.text
        if block.language == "diff":
            text = patched(path.read_text(encoding="utf-8"), text)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        self.unused[block.title] = block.line

    def note_uses(self, text: str) -> None:
        """A file is used by text that names it, or through a file that does."""
        if "cmake --build" in text and (self.folder / "CMakeLists.txt").exists():
            text += (self.folder / "CMakeLists.txt").read_text(encoding="utf-8") + "CMakeLists.txt"
        for name in [name for name in self.unused if name in text]:
            if self.unused.pop(name, None) and (self.folder / name).exists():
                self.note_uses((self.folder / name).read_text(encoding="utf-8"))

    def run(self, block: Block) -> None:
        self.note_uses(block.text)
        state = self.home / ".shell-state"
        if block.language == "sh":
            command = ["bash", "-e", "-o", "pipefail", "-c",
                       f"trap 'env -0 > \"$0\"' EXIT\n{block.text}", str(state)]
        elif block.language == "python":
            command = [sys.executable, "-c", block.text]
        else:
            (self.folder / "shown.toml").write_text(block.text, encoding="utf-8")
            command = ["carillon", command_for(block.text), "shown.toml"]
        if block.directive == "mpi" and os.geteuid() == 0:
            subprocess.run(["chown", "-R", f"{NOBODY}:{NOBODY}", self.home], check=True)
            command = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups",
                       *command]

        link = self.folder / "build"
        if block.directive == "with-build":
            link.symlink_to(self.build)
        outcome = subprocess.run(command, cwd=self.folder, env=self.environment,
                                 stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                 stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
        if block.directive == "with-build":
            link.unlink()

        self.printed = outcome.stdout
        expected = int(block.argument) if block.directive == "status" else 0
        if outcome.returncode != expected:
            raise Mistake(f"the status is {outcome.returncode}, not {expected}:\n{self.printed}")
        if block.language == "sh":
            entries = os.fsdecode(state.read_bytes()).split("\0")[:-1]
            self.environment = dict(entry.split("=", 1) for entry in entries)
            self.folder = pathlib.Path(self.environment["PWD"])


def blocks_of(path: pathlib.Path) -> list[Block]:
    if path.suffix == ".md":
        return read_page(path).blocks
    # An example in full may take minutes.
    return [Block(1, "sh", f"carillon {command_for(path.read_text(encoding='utf-8'))} "
                  f"examples/{path.name} --set parameters.spin=0 --set solver.tolerance=1e-3")]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def follow_pages(build: pathlib.Path, pages: list[pathlib.Path]) -> bool:
    passed = True
    with tempfile.TemporaryDirectory() as scratch:
        os.chmod(scratch, 0o755)  # For the blocks that run as nobody.
        prefix = pathlib.Path(scratch, "prefix")
        subprocess.run(["cmake", "--install", build, "--prefix", prefix], check=True,
                       stdout=subprocess.DEVNULL)
        for page in pages:
            start = cpu_seconds()
            try:
                home = pathlib.Path(tempfile.mkdtemp(dir=scratch))
                Reader(home, prefix, build).follow(blocks_of(page))
                print(f"passed {page} ({cpu_seconds() - start:.1f} s of CPU)", flush=True)
            except Mistake as mistake:
                print(f"FAILED {page}, {mistake}", flush=True)
                passed = False
    return passed


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    named = [pathlib.Path(argument) for argument in sys.argv[2:]]
    everything = page_files() + sorted((CHECKOUT / "examples").glob("*.toml"))
    sys.exit(0 if follow_pages(pathlib.Path(sys.argv[1]).resolve(), named or everything) else 1)
