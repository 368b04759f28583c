"""Finding forms on a sheet: labels down, periods across, stacked or side by side."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from forewarn.ingest.tables.captions import Caption, read_caption, read_captions, row_texts
from forewarn.ingest.tables.form_headers import Header, find_headers, read_headings, read_key_rows
from forewarn.ingest.tables.numbers import looks_numeric
from forewarn.ingest.tables.outline import Line
from forewarn.ingest.tables.period_headings import Heading, names_period
from forewarn.ingest.tables.pieces import Context
from forewarn.ingest.tables.sheets import Row, Sheet
from forewarn.ingest.tables.vocabulary import Vocabulary
from forewarn.ingest.tables.wording import fold, split_numbering

MAX_FORM_ROWS = 100_000
_LOOKOUT_ROWS = 300
_FOOTNOTE = re.compile(
    r"\W*(?:dane|kwoty|wartosci|wszystkie|amounts|figures|all |w |in |jednostka|unit|uwaga|note|zrodlo)"
)


@dataclass
class Form:
    sheet: Sheet
    header_row: int
    caption: Caption
    headings: list[Heading]
    lines: list[Line]
    # For each line, its row on the sheet and its cell under each heading.
    rows: list[int]
    cells: list[list[str]]

    @property
    def place(self) -> str:
        return self.sheet.place(self.header_row)


def find_forms(sheet: Sheet, base: Caption, context: Context) -> list[Form]:
    vocabulary = context.vocabulary
    lookout = {cell for row in sheet.rows(0, _LOOKOUT_ROWS) for cell in row if cell and not looks_numeric(cell)}
    if sheet.cells.height > MAX_FORM_ROWS or not any(map(vocabulary.is_known, lookout)):
        return []
    rows = sheet.rows()
    headers = find_headers(rows, vocabulary)
    forms: list[Form] = []
    start, caption = 0, base
    for header, following in zip(headers, [*headers[1:], None], strict=False):
        end = following.top if following else len(rows)
        if not any(vocabulary.is_known(cell) for row in rows[header.bottom + 1 : end] for cell in row if cell):
            continue
        top = header.top if forms else start
        titles = read_captions(
            [text for at in range(top, header.bottom + 1) for text in _title_texts(sheet, rows, at, header)]
        )
        caption = titles.over(_carried(caption, base, rows[header.bottom + 1 : end], vocabulary))
        found = _forms_under(sheet, rows, replace(header, top=top), end, caption, context)
        caption = found[-1].caption if found else caption
        forms += found
    if forms:
        _apply_footer(forms)
    return forms


def _title_texts(sheet: Sheet, rows: list[Row], at: int, header: Header) -> list[tuple[str, str]]:
    """A header row's cells above the amounts speak for their own columns, unless there is just one."""
    row = rows[at]
    own = [cell for column, cell in enumerate(row) if cell and column in header.columns]
    if at in header.stack and (len(own) > 1 or any(map(names_period, own))):
        row = [cell for column, cell in enumerate(row) if column not in header.columns]
    return row_texts(sheet.place(at), row)


def _carried(previous: Caption, base: Caption, body: list[Row], vocabulary: Vocabulary) -> Caption:
    """A header may be repeated in the middle of a statement, as after a page break."""
    names = {found.name for row in body for cell in row if cell and (found := vocabulary.amount(cell))}
    is_new = previous.statement == "income_statement" or not names.isdisjoint(
        {"total_assets", "fixed_assets", "revenue"}
    )
    if previous.statement == "balance_sheet":
        is_new = names.isdisjoint({"total_assets", "total_equity_and_liabilities", "equity"})
    return (
        previous.lasting().over(replace(base, period=base.period or previous.period)) if is_new else previous.over(base)
    )


def _forms_under(
    sheet: Sheet, rows: list[Row], header: Header, end: int, caption: Caption, context: Context
) -> list[Form]:
    body = range(header.bottom + 1, end)
    headings = read_headings(sheet, rows, header, body, caption, context)
    forms = []
    for label_columns, own in _panels(rows, body, headings, context.vocabulary):
        own, key_rows = read_key_rows(sheet, rows, header, body, label_columns, own, context.vocabulary)
        form = Form(sheet, header.row, caption, own, [], [], [])
        for at in [*header.stack, *body]:
            label, numbering = _label(rows[at], label_columns, context.vocabulary)
            cells = [rows[at][heading.column] if at in body else "" for heading in own]
            is_blank = not any(cell for cell, heading in zip(cells, own, strict=True) if heading.period)
            if at in key_rows or (is_blank and not label) or (at not in body and not context.vocabulary.amount(label)):
                continue
            if is_blank and (title := _title_within(label, sheet.place(at), context.vocabulary)):
                forms.append(form)
                form = Form(sheet, at, title.over(replace(form.caption, statement=None)), own, [], [], [])
                continue
            form.lines.append(Line(label, sheet.place(at), numbering, is_blank=is_blank))
            form.rows.append(at)
            form.cells.append(cells)
        forms.append(form)
    return [
        form
        for form in forms
        if any(not line.is_blank and context.vocabulary.is_known(line.label) for line in form.lines)
    ]


def _title_within(label: str, place: str, vocabulary: Vocabulary) -> Caption | None:
    """The title of another statement or company that shares the header above it."""
    if vocabulary.is_known(label):
        return None
    title = read_caption(label, place)
    is_company = title.company_id or title.stated_name or (title.company_name and not split_numbering(label)[0])
    return title if title.statement or is_company else None


def _panels(
    rows: list[Row], body: range, headings: list[Heading], vocabulary: Vocabulary
) -> list[tuple[list[int], list[Heading]]]:
    """Each run of label columns with the headings that belong to it: two runs where the sides stand side by side."""
    dated = [heading.column for heading in headings if heading.period or heading.is_fault]
    runs = [list(range(left + 1, right)) for left, right in pairwise([-1, *dated, len(rows[0])])]
    runs = [
        run
        for run in runs
        if any(vocabulary.is_known(rows[at][column]) for at in body for column in run if rows[at][column])
    ]
    panels: list[tuple[list[int], list[Heading]]] = [(run, []) for run in runs]
    for heading in headings if panels else []:
        is_note = heading.period is None and not heading.is_fault
        before = [panel for panel in panels if panel[0][0] <= heading.column]
        if not is_note or not any(vocabulary.is_known(rows[at][heading.column]) for at in body):
            (before[-1] if before else panels[0])[1].append(heading)
    return [panel for panel in panels if any(heading.period or heading.is_fault for heading in panel[1])]


def _label(row: Row, columns: list[int], vocabulary: Vocabulary) -> tuple[str, str]:
    """The label among a row's text cells, and the numbering in a cell next to it."""
    cells = [row[column] for column in columns if row[column]]
    texts = [cell for cell in cells if re.search(r"[^\W\d]{3}", split_numbering(cell)[1]) or vocabulary.amount(cell)]
    texts = [cell for cell in texts if not cell.startswith("#")]
    if not texts:
        return "", ""
    known = [cell for cell in texts if vocabulary.is_known(cell)]
    # Two known labels in a row are one in two languages, or a group's name and then the line's.
    first = known and vocabulary.amount(known[0])
    is_bilingual = first and all((found := vocabulary.amount(cell)) and found.name == first.name for cell in texts)
    label = known[0] if is_bilingual else _line_among(texts, known)
    at = cells.index(label)
    tokens = [split_numbering(cell) for cell in cells[:at]] or [
        split_numbering(cell) for cell in cells[at + 1 :] if not cell.isdigit()
    ]
    path = [token for token, rest in tokens if token and not rest.strip()]
    return label, path[-1] if path else ""


def _line_among(texts: list[str], known: list[str]) -> str:
    return known[-1] if known else max(texts, key=len)


def _apply_footer(forms: list[Form]) -> None:
    """A unit may be stated under the table, or in a line of its own within it."""
    blank = [line for form in forms for line in form.lines if line.is_blank]
    footer = read_captions([(line.place, line.label) for line in blank if _FOOTNOTE.match(fold(line.label))])
    for form in forms:
        form.caption = form.caption.over(Caption(footer.unit, footer.unit_origin, footer.currency))
