"""One statement written out in any shape, locale and file format."""

import csv
import io
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import polars as pl
import xlwt
from odf import opendocument, table, text

from tests.ingest.tables.helpers import xlsx

LABELS = {
    "total_assets": ["Aktywa razem", "SUMA AKTYWÓW", "TotalAssets"],
    "current_assets": ["B. Aktywa obrotowe", "Aktywa obrotowe razem", "Current assets"],
    "equity": ["A. Kapitał (fundusz) własny", "Kapital wlasny", "TotalEquity"],
    "short_term_liabilities": ["III. Zobowiązania krótkoterminowe", "Zobowiązania bieżące", "CurrentLiabilities"],
    "revenue": ["A. Przychody netto ze sprzedaży i zrównane z nimi, w tym:", "Przychody ze sprzedaży", "Net sales"],
    "operating_costs": ["B. Koszty działalności operacyjnej", "Koszty dzialalnosci operacyjnej", "OperatingCosts"],
    "profit_before_tax": ["I. Zysk (strata) brutto (F+G–H)", "Wynik brutto", "Profit before tax"],
    "income_tax": ["J. Podatek dochodowy", "Podatek dochodowy", "IncomeTaxExpense"],
    "net_profit": ["L. Zysk (strata) netto (I–J–K)", "Zysk/(strata) netto", "Net income"],
}
COSTS = ("operating_costs", "income_tax")


@dataclass(frozen=True)
class Style:
    shape: str = "rows"
    format: str = "csv"
    language: int = 0
    # Thousands separator and decimal mark, or None for number cells.
    marks: str | None = " ,"
    negative: str = "-{}"
    period: str = "{}"
    unit_title: tuple[str, int] = ("", 1)
    has_negative_costs: bool = False
    separator: str = ";"
    encoding: str = "utf-8"


def write(statements: dict[int, dict[str, int]], style: Style) -> bytes:
    rows = _lay_out(statements, style)
    return {"csv": _csv, "xlsx": lambda rows, _: xlsx({"Dane": rows}), "xls": _xls, "ods": _ods, "parquet": _parquet}[
        style.format
    ](rows, style)


def _amount(name, whole_units, style):
    amount = Decimal(-whole_units if style.has_negative_costs and name in COSTS else whole_units) / style.unit_title[1]
    if style.marks is None:
        return float(amount)
    digits = f"{abs(amount):,.2f}".translate({ord(","): style.marks[:-1], ord("."): style.marks[-1]})
    return style.negative.format(digits) if amount < 0 else digits


def _lay_out(statements, style):
    labels = {name: spellings[style.language] for name, spellings in LABELS.items()}
    period = {year: date(year, 12, 31) if style.period == "date" else style.period.format(year) for year in statements}
    amounts = {year: {name: _amount(name, items[name], style) for name in labels} for year, items in statements.items()}
    if style.shape == "rows":
        rows = [["Okres", *labels.values()], *([period[year], *amounts[year].values()] for year in statements)]
    elif style.shape == "form":
        rows = [["Pozycja", *map(str, period.values())] if style.format == "parquet" else ["Pozycja", *period.values()]]
        rows += [[label, *(amounts[year][name] for year in statements)] for name, label in labels.items()]
    else:
        rows = [["Okres", "Pozycja", "Wartość"]]
        rows += [[period[year], label, amounts[year][name]] for name, label in labels.items() for year in statements]
    return [[style.unit_title[0]], [], *rows] if style.unit_title[0] else rows


def _csv(rows, style):
    stream = io.StringIO()
    csv.writer(stream, delimiter=style.separator).writerows(rows)
    plain = {"−": "-"} if style.encoding == "cp1250" else {"−": "-", "–": "-"} if "8859" in style.encoding else {}
    return stream.getvalue().translate(str.maketrans(plain)).encode(style.encoding)


def _xls(rows, _):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Dane")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            sheet.write(
                row, column, cell, xlwt.easyxf(num_format_str="DD.MM.YYYY" if isinstance(cell, date) else "General")
            )
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _ods(rows, _):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Dane")
    for cells in rows:
        row = table.TableRow()
        for cell in cells:
            typed = {float: {"valuetype": "float", "value": cell}, date: {"valuetype": "date", "datevalue": str(cell)}}
            element = table.TableCell(**typed.get(type(cell), {"valuetype": "string"}))
            element.addElement(text.P(text=str(cell)))
            row.addElement(element)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    stream = io.BytesIO()
    book.write(stream)
    return stream.getvalue()


def _parquet(rows, _):
    stream = io.BytesIO()
    pl.DataFrame(rows[1:], schema=rows[0], orient="row").write_parquet(stream)
    return stream.getvalue()
