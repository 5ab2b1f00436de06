"""Finds the files that a build uses, but that none of the packages declared for it provides.

A developer's machine has more packages than a user's, so a build that works there proves little.
scripts/check-packages calls this from the top of the checkout. It lets scripts/build configure a
copy, and looks up every CMake file, library, tool and header of the result in dpkg's lists.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Build:
    name: str
    target: str
    jobs: list[str]
    """Those of scripts/install-packages."""
    hidden: list[str]
    """The packages that find_package is not to see."""


BUILDS = [
    Build("scripts/run without the optional packages", "product", ["build"],
          ["MPI", "HDF5", "Python"]),
    Build("scripts/run", "product", ["build", "optional"], []),
    Build("scripts/test", "all", ["build", "optional", "test"], []),
]


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def with_dependencies(wanted: list[str]) -> set[str]:
    """Among the installed packages. Of `a | b`, apt takes the first."""
    fields = "${db:Status-Status};${Package};${Essential};${Provides};${Pre-Depends},${Depends}\n"
    needs: dict[str, list[str]] = {}
    providers: dict[str, list[str]] = {}
    waiting = list(wanted)
    for line in output_of("dpkg-query", "--show", "--showformat", fields).splitlines():
        status, name, essential, provides, depends = re.sub(r"\(.*?\)|:any| ", "", line).split(";")
        if status == "installed":
            needs[name] = depends.split(",")
            waiting += [name] if essential == "yes" else []
            for virtual in filter(None, provides.split(",")):
                providers.setdefault(virtual, []).append(name)

    found: set[str] = set()
    while waiting:
        for name in waiting.pop().split("|"):
            packages = {name} if name in needs else set(providers.get(name, []))
            for package in packages - found:
                found.add(package)
                waiting += needs[package]
            if packages:
                break
    return found


def files_of(packages: set[str]) -> set[Path]:
    # Debian lists some files under /lib, which is a link to /usr/lib.
    listing = output_of("dpkg-query", "--listfiles", *packages)
    return {Path(line) for line in re.sub(r"(?m)^/(?=lib|s?bin)", "/usr/", listing).splitlines()}


def configure(checkout: Path, build: Build, tools: Path) -> None:
    """Runs scripts/build with a cmake that builds nothing, and with no setting of this shell's."""
    options = " ".join(f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in build.hidden)
    cmake = tools / "cmake"
    cmake.write_text(f'#!/bin/sh\n[ "$1" = --build ] || exec /usr/bin/cmake "$@" {options}\n')
    cmake.chmod(0o755)
    shutil.rmtree(checkout / "build", ignore_errors=True)
    # Naming a launcher keeps ccache out, which is used only if it happens to be there.
    environment = {"PATH": f"{tools}:/usr/bin", "CMAKE_CXX_COMPILER_LAUNCHER": "env"}
    if subprocess.run([checkout / "scripts/build", build.target], env=environment).returncode != 0:
        sys.exit(f"{build.name}: CMake failed")


def headers_used(checkout: Path) -> set[Path]:
    """What the compiled sources, and the headers in their top folders, name in angle brackets."""
    entries = json.loads((checkout / "build/compile_commands.json").read_text())
    folders = {Path("/usr/local/include"), Path("/usr/include")}
    folders.update(Path("/usr/include").glob("*-linux-gnu*"))
    sources = {Path(entry["file"]) for entry in entries}
    for entry in entries:
        words = shlex.split(entry["command"].replace(" -isystem ", " -I"))
        folders.update(Path(word[2:]) for word in words if word.startswith("-I"))
    for top in {source.relative_to(checkout).parts[0] for source in sources} - {"scripts"}:
        sources.update((checkout / top).rglob("*.h[px][px]"))
    names = {name for source in sources if source.exists()
             for name in re.findall(r"^\s*#\s*include\s*<(.+?)>", source.read_text(), re.MULTILINE)}
    return {folder / name for folder in folders for name in names}


def files_used(checkout: Path) -> set[Path]:
    rules = "".join(file.read_text() for file in (checkout / "build").rglob("*.ninja"))
    named = {Path(path) for path in re.findall(r"(?<![\w.}/-])/[\w./+-]+", rules)}
    files = {Path(os.path.normpath(file)) for file in named | headers_used(checkout)}
    return {file for file in files if file.is_file() and not file.is_relative_to(checkout)}


def owner_of(file: Path) -> str:
    search = subprocess.run(["dpkg-query", "--search", file, file.resolve()], capture_output=True,
                            text=True)
    return search.stdout.partition(":")[0] or "no package"


def main() -> int:
    faults = 0
    with tempfile.TemporaryDirectory() as scratch:
        tools = Path(scratch).resolve()
        checkout = tools / "checkout"
        shutil.copytree(".", checkout, symlinks=True, ignore=lambda folder, names: [
            name for name in names if folder == "." and name.startswith((".", "build"))])
        for build in BUILDS:
            configure(checkout, build, tools)
            declared = output_of("scripts/install-packages", "--list", *build.jobs).split()
            provided = files_of(with_dependencies(declared))
            used = files_used(checkout)
            # A link that update-alternatives made is in no list, but its target is.
            strays = [file for file in sorted(used) if not {file, file.resolve()} & provided]
            for file in strays:
                print(f"{build.name} uses {file}, from {owner_of(file)}, which "
                      f"scripts/install-packages does not install for: {' '.join(build.jobs)}")
            print(f"{build.name}: {len(used)} files of the system, {len(strays)} undeclared")
            faults += len(strays)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
