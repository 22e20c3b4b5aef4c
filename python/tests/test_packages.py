"""What the packages carry, short of a release build: `release/installs.py` does those."""

import importlib.metadata
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LICENCES = ["LICENSE-APACHE", "LICENSE-MIT"]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def run(*command: str | Path, folder: Path = ROOT) -> str:
    return subprocess.check_output(command, cwd=folder, encoding="utf-8")


@pytest.mark.parametrize("crate", sorted(ROOT.glob("crates/*")), ids=lambda crate: crate.name)
def test_each_crate_has_the_licences(crate: Path) -> None:
    for name in LICENCES:
        assert (crate / name).read_bytes() == (ROOT / name).read_bytes()


def test_the_wheel_has_the_licences_and_the_current_notices() -> None:
    files = {file.name: file for file in importlib.metadata.files("yanglee") or []}
    assert set(LICENCES) <= files.keys()
    assert "==== faer" in files["THIRD-PARTY-NOTICES"].read_text(encoding="utf-8")
    run(sys.executable, "release/notices.py", "--check")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="the sdist is made from git's files")
def test_the_lock_file_fits_the_sdist(tmp_path: Path) -> None:
    run(sys.executable, "-m", "maturin", "sdist", "--out", tmp_path)
    (sdist,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        archive.extractall(tmp_path, filter="data")
    unpacked = tmp_path / sdist.name.removesuffix(".tar.gz")
    assert "pyo3" in run("cargo", "tree", "--locked", "--all-features", folder=unpacked)


def test_the_manual_installs_extras_that_exist_from_urls_with_a_host() -> None:
    lines = " ".join(re.findall(r"pip install [^`\n]*", MANUAL))
    extras = {name for names in re.findall(r"\[([\w,]+)\]", lines) for name in names.split(",")}
    assert extras <= set(importlib.metadata.metadata("yanglee").get_all("Provides-Extra") or [])
    # pip 23 refuses `name @ git+file:///path`.
    assert re.findall(r"@ git\+\w+://(\w*)", lines) == ["localhost"]


def test_the_cargo_lines_of_the_manual_name_what_exists() -> None:
    found = re.findall(r"cargo \w+ [^`\n]*?-p ([\w-]+)(?: --example (\w+))?", MANUAL)
    assert found
    for crate, example in found:
        path = f"examples/{example}.rs" if example else "Cargo.toml"
        assert (ROOT / "crates" / crate / path).exists(), (crate, example)
