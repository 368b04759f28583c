"""CSV and xlsx files in which text stays text."""

from pathlib import Path
from typing import IO

import polars as pl

from forewarn.errors import ForewarnError

_EXCEL_ROWS = 1_048_575
_FILLS = {
    ("high", "distress", "rejected"): "#F8CBAD",
    ("watch", "grey"): "#FFE699",
    ("low", "safe"): "#C6E0B4",
}
_VERDICT_COLUMNS = ("risk_level", "zone", "severity")


def write_csv(rows: pl.DataFrame, target: Path | IO[bytes], for_polish_excel: bool = False) -> None:
    """A spreadsheet would run a cell that starts like a formula, so such text gets a leading apostrophe."""
    texts = [name for name, dtype in rows.schema.items() if dtype == pl.String]
    safe = rows.with_columns(_defused(rows[name]) for name in texts)
    safe.columns = _defused(pl.Series(rows.columns, dtype=pl.String)).to_list()
    if for_polish_excel:
        safe.write_csv(
            target,
            include_bom=True,
            separator=";",
            decimal_comma=True,
            float_scientific=False,
            line_terminator="\r\n",
            datetime_format="%Y-%m-%d %H:%M:%S",
        )
    else:
        safe.write_csv(target)


def _defused(text: pl.Series) -> pl.Series:
    return text.str.replace(r"^(\s*[=+\-@]|[\t\r])", "'${1}")


def write_workbook(rows: pl.DataFrame, target: Path, sheet: str) -> None:
    import xlsxwriter

    if rows.height > _EXCEL_ROWS:
        raise ForewarnError(f"{rows.height:,} rows do not fit in a worksheet; export to .parquet or .csv instead")
    literal = {"strings_to_formulas": False, "strings_to_urls": False, "nan_inf_to_errors": True}
    colours = [
        {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": {"bg_color": fill}}
        for words, fill in _FILLS.items()
        for word in words
    ]
    with target.open("wb") as file, xlsxwriter.Workbook(file, literal) as workbook:
        worksheet = workbook.add_worksheet(sheet[:31])
        # Even with the options above, XlsxWriter takes "{=...}" for an array formula.
        worksheet.add_write_handler(str, lambda target_sheet, *cell: target_sheet.write_string(*cell))
        rows.write_excel(
            workbook,
            worksheet,
            table_style="Table Style Light 1",
            dtype_formats={pl.Int32: "0", pl.Int64: "0", pl.Date: "yyyy-mm-dd"},
            column_formats={name: _number_format(rows[name]) for name in rows.select(pl.selectors.float()).columns},
            conditional_formats={name: colours for name in _VERDICT_COLUMNS if name in rows.columns},
            column_widths={name: _width(rows[name]) for name in rows.columns},
            freeze_panes=(1, 1),
        )


def _number_format(column: pl.Series) -> str:
    if column.name == "default_probability":
        return "0.0%"
    return "#,##0.00" if (column.abs() >= 10_000).any() else "0.0000"


def _width(column: pl.Series) -> int:
    """In pixels, with room for the filter button."""
    longest = column.str.len_chars().max() if column.dtype == pl.String else 17 if column.dtype.is_float() else 10
    return 7 * min(60, max(len(column.name) + 4, longest if isinstance(longest, int) else 0)) + 12
