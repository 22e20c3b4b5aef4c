"""The tutorial's notebook runs, and gives what the tutorial's page shows."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Any

import nbformat
import pytest
from nbclient import NotebookClient

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "tutorial.md").read_text(encoding="utf-8")
ERROR_RATIO = 100
"""Two values count as the same result only if their errors are alike."""


@pytest.fixture(scope="module")
def cells(tmp_path_factory: pytest.TempPathFactory) -> Any:
    notebook = nbformat.read(DOCS / "tutorial.ipynb", as_version=4)
    folder = tmp_path_factory.mktemp("notebook")
    NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    return notebook.cells


def blocks(language: str, text: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def measurements(text: str) -> list[tuple[Decimal, Decimal]]:
    found = re.findall(r"(-?\d+\.(\d+))\((\d+)\)", text)
    return [(Decimal(value), Decimal(units).scaleb(-len(places))) for value, places, units in found]


def shown(cell: Any, kind: str) -> list[str]:
    return [out["data"][kind] for out in cell.get("outputs", []) if kind in out.get("data", {})]


def test_each_section_gives_the_values_of_the_page(cells: Any) -> None:
    run = "\n".join(text for cell in cells for text in [cell.source, *shown(cell, "text/html")])
    compared = 0
    for page, notebook in zip(PAGE.split("\n## ")[1:], run.split("\n## ")[1:], strict=True):
        assert page.splitlines()[0] == notebook.splitlines()[0]
        for value, error in measurements("".join(blocks("output", page))):
            assert any(
                abs(value - other) <= error + its and max(error / its, its / error) < ERROR_RATIO
                for other, its in measurements(notebook)
            ), f"{value} ± {error}"
            compared += 1
    assert compared > 20


def test_it_has_the_model_of_the_page(cells: Any) -> None:
    assert f"%%writefile gas.ron\n{blocks('ron', PAGE)[-1].strip()}" in [c.source for c in cells]


def test_it_shows_pictures_and_progress(cells: Any) -> None:
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        assert bool(shown(cell, "image/png")) == (".plot()" in cell.source)
        assert ("point/s" in str(cell.outputs)) == ("yanglee.sweep(" in cell.source)
