"""Rows of text in columns, for a terminal and for a notebook."""

from __future__ import annotations

import html
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """A table with a header, or without one if each row begins with its name."""

    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()

    def text(self) -> str:
        rows = [[_printable(cell) for cell in row] for row in [self.header, *self.rows] if row]
        widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]

        def line(row: list[str]) -> str:
            cells = zip(row, widths, strict=True)
            return "  ".join(cell + " " * (width - _width(cell)) for cell, width in cells).rstrip()

        return "\n".join(map(line, rows))

    def html(self) -> str:
        def line(row: Sequence[str], names: int) -> str:
            tags = ["th" if place < names else "td" for place in range(len(row))]
            # Each `$` stands alone, since a notebook reads the text between two as LaTeX.
            texts = [html.escape(_printable(cell)).replace("$", "<span>$</span>") for cell in row]
            cells = zip(tags, texts, strict=True)
            return "".join(f'<{tag} style="text-align:left">{text}</{tag}>' for tag, text in cells)

        head = f"<thead><tr>{line(self.header, len(self.header))}</tr></thead>"
        body = "".join(f"<tr>{line(row, int(not self.header))}</tr>" for row in self.rows)
        return f"<table>{head if self.header else ''}<tbody>{body}</tbody></table>"


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def _width(text: str) -> int:
    """An accent, as in λ̂, takes no column of its own."""
    return sum(not unicodedata.combining(c) for c in text)
