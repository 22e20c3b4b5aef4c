"""Writes the notices of the crates inside the binary and the wheel. With --check, only compares."""

from __future__ import annotations

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
NOTICES = ROOT / "crates/sweep-cli/THIRD-PARTY-NOTICES"
HEAD = """\
The yanglee program and its Python package contain the Rust standard library (MIT OR Apache-2.0,
copyright the Rust Project Developers) and, by platform, some of the crates below. The source of
each is at https://crates.io/crates/NAME. Where a crate offers a choice, it is used under MIT.
"""


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--all-features"]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def contained_crates() -> list[dict[str, Any]]:
    """Those that are linked in, on any platform. Macros and build scripts leave no code."""
    products = ["--package=sweep-cli", "--package=yanglee-python", "--target=all"]
    tree = cargo("tree", *products, "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    return [c for c in crates if c["source"] and (c["name"], f"v{c['version']}") in linked]


def texts(crate: dict[str, Any]) -> list[str]:
    """The licence files of a crate, without the alternatives to MIT."""
    files = {
        path.name.upper(): path.read_text(encoding="utf-8")
        for path in Path(crate["manifest_path"]).parent.iterdir()
        if path.name.upper().startswith(("LICEN", "COPY", "NOTICE")) and path.is_file()
    }
    if "LICENSE-MIT" in files:
        files = {n: text for n, text in files.items() if "APACHE" not in n and "ZLIB" not in n}
    found = [text for _, text in sorted(files.items())]
    if not any(name.startswith("LICEN") for name in files):
        if "MIT" not in crate["license"]:
            sys.exit(f"{crate['name']} has no licence file, and is not under MIT")
        terms = (ROOT / "LICENSE-MIT").read_text(encoding="utf-8")
        holders = ", ".join(crate["authors"]) or f"the authors of {crate['name']}"
        found.append(f"Copyright {holders}\n\n{terms[terms.index('Permission') :]}")
    return found


def notices() -> str:
    names: defaultdict[str, set[str]] = defaultdict(set)
    first_layout: dict[str, str] = {}
    for crate in sorted(contained_crates(), key=lambda crate: (crate["name"], crate["version"])):
        for text in texts(crate):
            tidy = "\n".join(line.rstrip() for line in text.strip("\n").splitlines())
            names[first_layout.setdefault(" ".join(text.split()), tidy)].add(crate["name"])
    sections = (f"\n==== {', '.join(sorted(of))}\n\n{text}\n" for text, of in names.items())
    return HEAD + "".join(sections)


if __name__ == "__main__":
    if sys.argv[1:] != ["--check"]:
        NOTICES.write_text(notices(), encoding="utf-8", newline="\n")
    elif NOTICES.read_text(encoding="utf-8") != notices():
        sys.exit(f"{NOTICES.name} is out of date: run `python release/notices.py`")
