"""Runs each line of the manual that installs, and then a sweep and a fit outside the checkout.

Each gets a new virtual environment and a clone of HEAD. These are release builds, which take too
long for CI. They share CARGO_TARGET_DIR, by default target/installs.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
INSTALL = re.compile(r"(?:^|`)((?:pip (?:install|wheel)|cargo install) [^`#\n]*)", re.MULTILINE)
Z0 = 2.4291691693097
"""From `cargo xtask reproduce --beyond`."""
USE_PACKAGE = """
import importlib.metadata, json, yanglee
fit = yanglee.fit(yanglee.sweep("quick.ron"))
files = [file.name for file in importlib.metadata.files("yanglee")]
print(json.dumps({"z0": fit.z0, "z0_error": fit.z0_error, "files": files}))
"""


def documented_lines(checkout: Path) -> list[str]:
    pages = [checkout / "README.md", *sorted(checkout.glob("docs/**/*.md"))]
    lines = (line for page in pages for line in INSTALL.findall(page.read_text(encoding="utf-8")))
    return list(dict.fromkeys(map(str.strip, lines)))


def check(line: str, clone: Path, home: Path) -> None:
    subprocess.run([sys.executable, "-m", "venv", home], check=True)
    environment = {"CARGO_TARGET_DIR": str(ROOT / "target/installs"), **os.environ}
    environment["PATH"] = f"{home / 'bin'}{os.pathsep}{os.environ['PATH']}"
    environment["CARGO_INSTALL_ROOT"] = str(home)
    environment.pop("PYTHONPATH", None)

    def run(command: str, folder: Path = home) -> str:
        shell = ["bash", "-e", "-c", command]
        return subprocess.check_output(shell, cwd=folder, env=environment, encoding="utf-8")

    shutil.rmtree(clone / "dist", ignore_errors=True)
    run(line, clone)
    shutil.copy(clone / "plans/quick.ron", home)
    if line.startswith("cargo"):
        fit = json.loads(run("bin/yanglee sweep quick.ron --out q >&2; bin/yanglee fit q --json"))
        assert "==== faer" in run("bin/yanglee licenses")
    else:
        (home / "use.py").write_text(USE_PACKAGE)
        fit = json.loads(run("bin/python use.py"))
        assert {"LICENSE-MIT", "LICENSE-APACHE", "THIRD-PARTY-NOTICES"} <= set(fit["files"])
    assert abs(float(fit["z0"]) - Z0) <= fit["z0_error"] < 1e-8, fit
    print(f"installed, and fitted Z0 = {float(fit['z0']):.9f}: {line}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch) / "yanglee"
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        for number, line in enumerate(documented_lines(clone)):
            check(line, clone, Path(scratch) / f"install-{number}")
