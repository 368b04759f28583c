"""Every line of a form, item or not, for the analysis of structure and dynamics."""

from collections import Counter
from collections.abc import Iterator

from forewarn.ingest.tables.outline import Line
from forewarn.ingest.tables.placement import Source
from forewarn.ingest.tables.wording import wording_of

_SECTIONS = ("balance_sheet", "income_statement", "cash_flow", "other")
LineRow = tuple[str, str, int, int, str, str | None, float]


def line_rows(
    lines: list[Line], sources: dict[str, Source], amounts: list[float | None], reversed_costs: set[str]
) -> Iterator[LineRow]:
    """One period's section, line, position, depth, label, item and amount."""
    parents: list[Line] = []
    seen: Counter[tuple[str, str]] = Counter()
    for position, (line, amount) in enumerate(zip(lines, amounts, strict=True)):
        while parents and (line.depth is None or (parents[-1].depth or 0) >= line.depth):
            parents.pop()
        is_alone = line.name is not None and sources[line.name].lines == [line]
        path = [line.group or "", *(wording_of(parent.label).key for parent in [*parents, line])]
        key = line.name if is_alone and line.name else "/".join(filter(None, path)) or "total"
        section = line.section or "other"
        seen[section, key] += 1
        if amount is not None and section in _SECTIONS:
            is_cost = not reversed_costs.isdisjoint(
                [line.name, *(parent.name for parent in parents), None if line.name else line.group]
            )
            depth = len(parents) if line.depth is not None else int(line.group is not None)
            label = " ".join(f"{line.numbering and _punctuated(line.numbering)} {line.label}".split())
            suffix = f"#{seen[section, key]}" if seen[section, key] > 1 else ""
            yield (
                section,
                key + suffix,
                position,
                depth,
                label,
                line.name if is_alone else None,
                0.0 - amount if is_cost else amount,
            )
        if line.depth is not None:
            parents.append(line)


def _punctuated(numbering: str) -> str:
    return numbering if numbering == "-" else f"{numbering})" if numbering.islower() else f"{numbering}."
