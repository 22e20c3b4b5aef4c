"""The Python in the manual runs, each page from top to bottom, and so does the example."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]
    if BLOCK.search(page.read_text(encoding="utf-8"))
]


def run(script: Path, folder: Path) -> str:
    for name in ("models", "plans", "data"):
        shutil.copytree(ROOT / name, folder / name)
    environment = os.environ | {"MPLBACKEND": "agg", "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, script], cwd=folder, env=environment, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_a_page(page: Path, tmp_path: Path) -> None:
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    # Dask's workers import the script, so it needs the guard that a notebook does not.
    lines = ['if __name__ == "__main__":', *"\n".join(blocks).splitlines()]
    (tmp_path / "page.py").write_text("\n    ".join(lines), encoding="utf-8")
    run(tmp_path / "page.py", tmp_path)


def test_the_example(tmp_path: Path) -> None:
    assert run(ROOT / "python/examples/edge.py", tmp_path).startswith("Z0 = 2.429169")
    assert (tmp_path / "phi.png").read_bytes().startswith(b"\x89PNG")
