"""The close of a company's report: warnings about the data, and the files that it came from."""

import re
from datetime import date

from forewarn.queries.tracing import Row
from forewarn.reports.company.dossier import Dossier
from forewarn.reports.document import Block, Cell, Column, Line, Section, Table, Text, heading, note

_SECTIONS = ("balance_sheet", "income_statement", "cash_flow", "employees", "market_value_of_equity")
_MOST_ISSUES = 30


def issues_of(dossier: Dossier) -> list[Row]:
    """About the company, or about a whole file that it comes from. Rejections first, then the latest periods."""
    files = {row[f"{section}_source"] for row in dossier.statements.values() for section in _SECTIONS}
    issues = [*dossier.views["data_issues"], *(row for row in dossier.views["file_issues"] if row["source"] in files)]
    return sorted(
        issues,
        key=lambda row: (row["severity"], -(row["period_end"] or date.max).toordinal(), row["code"], row["message"]),
    )


def sources_section(dossier: Dossier) -> Section:
    say = dossier.say
    blocks = [heading(say("sources.warnings")), *_warnings(dossier), heading(say("sources.files")), _files(dossier)]
    blocks.append(note(say("sources.explain", company=dossier.subject.company_id)))
    return Section("sources", say("sources.title"), blocks)


def _warnings(dossier: Dossier) -> list[Block]:
    say, issues = dossier.say, issues_of(dossier)
    if not issues:
        return [Text(say("sources.no_warnings"))]
    shown = issues if dossier.is_complete else issues[:_MOST_ISSUES]
    lines = []
    for issue in shown:
        title = say.get(f"issue.{issue['code']}", f"{say('issue.other')} ({issue['code']})")
        cells = [
            Cell(title, note=issue["message"]),
            Cell(say(f"sources.{issue['severity']}"), tone="bad" if issue["severity"] == "rejected" else ""),
            Cell(say.day(issue["period_end"]) if issue["period_end"] else ""),
            Cell(issue["source"] or "", "path", note=issue["place"] or ""),
        ]
        lines.append(Line(cells))
    titles = ["sources.finding", "sources.severity", "word.period", "sources.file"]
    columns = [Column(say(title), is_number=title == "word.period") for title in titles]
    more = [note(say("sources.more", shown=len(shown), total=len(issues)))] if len(shown) < len(issues) else []
    return [Table(columns, lines), *more]


def _files(dossier: Dossier) -> Table:
    say, flows = dossier.say, dossier.by_period("indicators")
    lines = []
    for end in sorted({*dossier.recent, *dossier.compared}, reverse=True):
        statement = dossier.statements[end]
        parts: dict[str, list[str]] = {}
        for section in _SECTIONS:
            if source := statement[f"{section}_source"]:
                parts.setdefault(source, []).append(say.get(f"section.{section}", say.label(section)).lower())
        for source, sections in parts.items():
            remarks = _remarks(dossier, statement, flows[end]) if source == statement["source"] else ""
            period = Cell(f"{say.day(statement['period_start'])}\u00a0– {say.day(end)}")
            lines.append(Line([period, Cell(source, "path", note=remarks), Cell(", ".join(sections))]))
    return Table([Column(say(title)) for title in ("word.period", "sources.file", "sources.parts")], lines)


def _remarks(dossier: Dossier, statement: Row, flows: Row) -> str:
    say = dossier.say
    parts = re.findall(r"(\S+) × (\S+)\.\.(\S+)", flows["flow_periods"] or "")
    year = " ".join(
        f"{say.marks(weight)} × ({say.day(date.fromisoformat(start))} – {say.day(date.fromisoformat(end))})"
        for weight, start, end in parts
    )
    has_lines = any(row["form"] != "items" for row in dossier.rows("structure_and_dynamics", statement["period_end"]))
    remarks = [
        "" if has_lines else statement["source_row"] and say("sources.row", row=statement["source_row"]),
        statement["is_comparative"] and say("sources.comparative"),
        statement["prepared_on"] and say("sources.prepared", day=say.day(statement["prepared_on"])),
        year and say("sources.yearly", parts=year.removeprefix("+")),
    ]
    return "; ".join(filter(None, remarks))
