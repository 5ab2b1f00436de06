"""Runs clang-tidy on those of the sources named that have changed since they last passed.

scripts/lint calls this from the top of the checkout. A pass leaves a stamp in build/lint/passed,
named by a hash of the source, the project's headers that it includes, its flags and the settings.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path("scripts/tidy")
WORK = Path("build/lint")
MODULE = HERE / "own_code_only.cpp"
LIBRARIES = HERE / "libraries.hpp"
# Its flags reach every library, so they also serve the sources that CMake does not build.
WIDEST = Path("tests/support/main.cpp")
COMMON_FLAGS = ["-std=c++20", "-Wall", "-Wextra", "-Wno-missing-field-initializers", "-Werror"]


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


@functools.cache
def commands() -> dict[Path, str]:
    entries = json.loads(Path("build/compile_commands.json").read_text())
    return {Path(entry["file"]).resolve(): entry["command"] for entry in entries}


def flags_of(source: Path) -> list[str]:
    """The folders and macros of the build. Its other flags are GCC's, or do not bear on lint."""
    if source == MODULE:
        llvm = Path(output_of("clang++", "-print-resource-dir")).parents[2]
        return ["-std=c++17", "-isystem" + str(llvm / "include")]
    command = commands().get(source.resolve(), commands()[WIDEST.resolve()])
    words = shlex.split(command.replace(" -isystem ", " -isystem"))
    return COMMON_FLAGS + [word for word in words if word.startswith(("-I", "-isystem", "-D"))]


def with_own_headers(source: Path, flags: list[str]) -> list[Path]:
    folders = [Path(flag[2:]) for flag in flags if flag.startswith("-I")]
    files = [source.resolve()]
    for file in files:
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', file.read_text(), re.MULTILINE):
            for folder in [file.parent, *folders]:
                header = (folder / name).resolve()
                if header.is_file() and header not in files:
                    files.append(header)
    return files


def digest(words: list[str], files: list[Path]) -> str:
    """The same wherever the checkout lies."""
    parts = [word.replace(os.getcwd(), "") for word in words] + [f.read_text() for f in files]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def build_module(version: str) -> Path:
    module = WORK / f"{digest([version], [MODULE])}.so"
    if not module.exists():
        output_of("clang++", *flags_of(MODULE), "-shared", "-fPIC", str(MODULE), "-o", str(module))
    return module


def precompile_libraries() -> Path:
    """Made again if clang no longer accepts it, as after an upgrade of one of its headers."""
    flags = flags_of(WIDEST)
    header = WORK / "libraries.pch"
    probe = ["clang++", *flags, "-Xclang", "-fmodules-validate-system-headers", "-include-pch",
             str(header), "-fsyntax-only", "-xc++", os.devnull]
    if subprocess.run(probe, capture_output=True).returncode != 0:
        output_of("clang++", *flags, "-fpch-instantiate-templates", "-xc++-header", str(LIBRARIES),
                  "-o", str(header))
    return header


def main(sources: list[Path]) -> int:
    version = output_of("clang++", "-dumpversion")
    settings = [Path(".clang-tidy"), Path(__file__), MODULE]

    def stamp_of(source: Path) -> Path:
        flags = flags_of(source)
        files = settings + with_own_headers(source, flags)
        return WORK / "passed" / digest([version, str(source), *flags], files)

    stamps = {source: stamp_of(source) for source in sources}
    changed = [source for source in sources if not stamps[source].exists()]
    print(f"clang-tidy: {len(changed)} of {len(sources)} sources to check", flush=True)
    if not changed:
        return 0
    (WORK / "passed").mkdir(parents=True, exist_ok=True)
    tidy = ["clang-tidy", "--quiet", f"--load={build_module(version).resolve()}",
            "--checks=carillon-own-code-only"]
    precompiled = ["-include-pch", str(precompile_libraries())]
    precompiled += [flag for flag in flags_of(WIDEST) if flag.startswith("-isystem")]

    def passes(source: Path) -> bool:
        flags = flags_of(source) + (precompiled if source != MODULE else [])
        run = subprocess.run([*tidy, str(source), "--", *flags], capture_output=True, text=True)
        if run.returncode != 0:
            print(run.stdout + run.stderr, end="", flush=True)
            return False
        stamps[source].touch()
        return True

    with ThreadPoolExecutor(int(output_of("nproc"))) as pool:
        return 0 if all(list(pool.map(passes, changed))) else 1


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]]))
