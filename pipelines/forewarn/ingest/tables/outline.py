"""A statement's labels in order, and how their numbering nests them."""

import re
from dataclasses import dataclass, field

from forewarn.ingest.tables.wording import split_numbering

_LETTER, _ROMAN, _ARABIC, _SMALL_LETTER, _BULLET = range(5)


@dataclass(eq=False)
class Line:
    """A row of a form, or the heading of a column; a heading has no `amounts`."""

    label: str
    place: str = ""
    numbering: str = ""
    amounts: list[float | None] = field(default_factory=list)
    is_blank: bool = False

    depth: int | None = None
    section: str | None = None
    # The subtotal that the line stands under.
    group: str | None = None
    # The item or part that it is read as, or else why it is not.
    name: str | None = None
    reason: str | None = None
    rank: int = 0
    is_loss: bool = False
    is_placed_by_group: bool = False
    is_summed_from_children: bool = False

    def leave_out(self, reason: str) -> None:
        self.name, self.reason = None, reason

    def describe(self) -> str:
        summed = ", as the sum of the lines under it" if self.is_summed_from_children else ""
        return f"{self.place} '{' '.join(self.label.split())}'{summed}"


def set_depths(lines: list[Line]) -> None:
    """Unnumbered lines, and all lines of a list numbered 1, 2, 3 from end to end, get no depth."""
    numbered = [(line, token) for line in lines if (token := split_numbering(line.label)[0] or line.numbering)]
    tokens = [token for _, token in numbered]
    levels, letter = [], ""
    for index, token in enumerate(tokens):
        level = _level(token, letter, tokens[index + 1 : index + 3])
        letter = token if level == _LETTER else letter
        levels.append(level)
    if len(set(levels) - {_BULLET}) == 1 and len(numbered) > 0.9 * len(lines):
        levels = [_BULLET if level == _BULLET else -1 for level in levels]
    for (line, _), level in zip(numbered, levels, strict=True):
        line.depth = level if level >= 0 else None


def _level(token: str, last_letter: str, following: list[str]) -> int:
    *parents, last = token.split(".")
    if parents:
        return _level(parents[0], "", []) + len(parents)
    if last == "-":
        return _BULLET
    if last.isdigit():
        return _ARABIC
    if last.islower():
        return _SMALL_LETTER
    # After H, "I." is the ninth letter in "I. Zysk brutto" and the first numeral in "I. Odsetki".
    if last == "I" and last_letter == "H" and (following[:1] in (["J"], []) or following == ["I", "II"]):
        return _LETTER
    return _ROMAN if re.fullmatch("[IVX]+[Aa]?", last) else _LETTER


def descendants(lines: list[Line], index: int) -> list[Line]:
    parent = lines[index]
    floor = _BULLET - 1 if parent.depth is None else parent.depth
    end = index + 1
    while end < len(lines) and (lines[end].depth or 0) > floor and lines[end].section == parent.section:
        end += 1
    return lines[index + 1 : end]


def children(lines: list[Line], index: int) -> list[Line]:
    below = descendants(lines, index)
    top = min((line.depth or 0 for line in below), default=0)
    return [line for line in below if line.depth == top]


def adds_up(parts: list[Line], total: Line) -> bool:
    """Whether the outermost of the parts sum to the total in every period, within rounding."""
    top = min((line.depth or 0 for line in parts), default=0)
    outer = [line for line in parts if (line.depth or 0) == top]
    stated = [(column, amount) for column, amount in enumerate(total.amounts) if amount]
    return bool(stated and outer) and all(
        abs(sum(line.amounts[column] or 0 for line in outer) - amount) <= min(len(outer), abs(amount) / 200)
        for column, amount in stated
    )
