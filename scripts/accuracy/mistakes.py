"""Plants one mistake at a time in a plugin's source, and counts those that `carillon check` finds.

Each entry of a list has `source`, `sort`, and the text `old` that becomes `new`. If the source is a
part of the SDK, `plugin` names one that uses it. `set` holds parameters for the check. A mistake
must be one: an edit that gives another sound theory, such as the sign of a coupling, is not.
"""
import argparse
import collections
import json
import pathlib
import subprocess
import sys
import tempfile
import tomllib
from typing import Any

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]
BUILD = CHECKOUT / "build"
Entry = dict[str, Any]


def first_failure(sources: list[pathlib.Path], settings: list[str], folder: pathlib.Path) -> str:
    """The name of the check that rejects the plugin of these sources; empty if none does."""
    library = folder / "planted.so"
    subprocess.run(["c++", "-std=c++20", "-fPIC", "-shared", "-fvisibility=hidden", "-o", library,
                    f"-I{CHECKOUT}/core/include", f"-I{CHECKOUT}/sdk/include", *sources,
                    BUILD / "sdk/libcarillon_sdk.a"], check=True)
    options = [word for setting in settings for word in ("--set", f"parameters.{setting}")]
    command = [BUILD / "bin/carillon", "check", library, "--format", "json", *options]
    outcome = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if outcome.returncode == 2:
        return "loading"
    rows = json.loads(outcome.stdout)["rows"]
    return next((row["check"] for row in rows if row["verdict"] == "failed"), "")


def planted(entry: Entry, folder: pathlib.Path) -> list[pathlib.Path]:
    text = (CHECKOUT / entry["source"]).read_text(encoding="utf-8")
    if text.count(entry["old"]) != 1:
        sys.exit(f"{entry['source']} must hold this once: {entry['old']}")
    copy = folder / "planted.cpp"
    copy.write_text(text.replace(entry["old"], entry["new"]), encoding="utf-8")
    return [copy] + ([CHECKOUT / entry["plugin"]] if "plugin" in entry else [])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", type=pathlib.Path, help="a TOML file with the list `mistakes`")
    entries: list[Entry] = tomllib.loads(parser.parse_args().list.read_text("utf-8"))["mistakes"]
    planted_count = collections.Counter(entry["sort"] for entry in entries)
    found: collections.Counter[str] = collections.Counter()
    rejected = 0
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        sound = {(entry.get("plugin", entry["source"]), *entry.get("set", [])) for entry in entries}
        for source, *settings in sorted(sound):
            failure = first_failure([CHECKOUT / source], settings, folder)
            rejected += bool(failure)
            print(f"{source} as it is: {'REJECTED by ' + failure if failure else 'passes'}",
                  flush=True)
        for entry in entries:
            failure = first_failure(planted(entry, folder), entry.get("set", []), folder)
            found[entry["sort"]] += bool(failure)
            print(f"{entry['source']}, {entry['old']!r} to {entry['new']!r}: {failure or 'MISSED'}",
                  flush=True)
    print("| Sort | Planted | Found |\n| --- | --- | --- |")
    for sort, count in planted_count.items():
        print(f"| {sort} | {count} | {found[sort]} |")
    return 1 if rejected else 0


if __name__ == "__main__":
    sys.exit(main())
