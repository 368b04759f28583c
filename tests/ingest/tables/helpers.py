"""Building small files, and looking into what is read from them."""

import io

import openpyxl
import polars as pl

from forewarn.ingest.options import ReadOptions
from forewarn.ingest.tables import read_table


def cells(text):
    """Rows from lines of "a|b|c". Whole numbers become number cells."""
    rows = [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]
    return [[int(cell) if cell.removeprefix("-").isdigit() else cell or None for cell in row] for row in rows]


def xlsx(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells(rows) if isinstance(rows, str) else rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def read_text(text, source="firm.csv", **options):
    lines = [line.strip() for line in text.strip().splitlines()]
    return read_table("\n".join(lines).encode(), source, ReadOptions(**options))


def read_book(sheets, **options):
    sheets = {"Arkusz1": sheets} if not isinstance(sheets, dict) else sheets
    return read_table(xlsx(sheets), "firm.xlsx", ReadOptions(**options))


def values(reading, column):
    """A column by company and period, with None where the reader left it out."""
    statements = reading.statements.sort("company_id", "scope", "period_end", "period_start")
    return statements.get_column(column, default=pl.Series([None] * statements.height)).to_list()


def last(reading, *columns):
    return {column: values(reading, column)[-1] for column in columns}


def assert_last(reading, **expected):
    found = last(reading, *expected)
    assert found == expected, {name: (found[name], expected[name]) for name in found if found[name] != expected[name]}


def periods(reading):
    pairs = zip(values(reading, "period_start"), values(reading, "period_end"), strict=True)
    return [f"{start} {end}" for start, end in pairs]


def codes(reading, severity=None):
    issues = reading.issues.filter(severity=severity) if severity else reading.issues
    return issues["code"].to_list()


def issue(reading, code):
    (found,) = reading.issues.filter(code=code).iter_rows(named=True)
    return found
