"""Read an option chain from a file as it was downloaded."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from statistics import median

from lectures_py.market._notes import Notes, listed, quoted
from lectures_py.market._parsing.advice import on_no_prices, on_sheets
from lectures_py.market._parsing.arguments import Arguments
from lectures_py.market._parsing.cells import contract_of, decimal_mark, number_of
from lectures_py.market._parsing.files import Source, read_tables
from lectures_py.market._parsing.frames import Frames
from lectures_py.market._parsing.grouping import group_quotes
from lectures_py.market._parsing.kinds import with_kinds
from lectures_py.market._parsing.records import Record, read_records
from lectures_py.market._parsing.sections import AMOUNTS, Entry, read_entries
from lectures_py.market._parsing.table import Table
from lectures_py.market._parsing.time_left import time_left
from lectures_py.market._parsing.timing import Calendar
from lectures_py.market.chain import Chain, Expiry

__all__ = ["read_chain"]

SPOT_TOLERANCE = 0.05  # rows are stamped at slightly different times


def read_chain(
    path: Source | Frames,
    *,
    columns: Sequence[str | None] | Mapping[str, str | None] | None = None,
    kind: str | None = None,
    quote_date: date | str | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    strike_divisor: float | None = None,
    sheet: str | None = None,
    price_factor: float | None = None,
    call_code: str | float | None = None,
    two_digits: str | None = None,
) -> Chain:
    """Read an option chain from delimited text, an .xlsx workbook or pandas, of up to 50 MB.

    Columns are recognised by meaning. Whatever is ambiguous raises a ValueError that names the
    argument that settles it, and whatever is skipped or assumed is listed in `.notes`. Implied
    volatilities with no prices are read too, as a list or as a grid of strikes and expiries.

    Parameters
    ----------
    path
        A file's name, its bytes, an open binary file, a DataFrame, or the calls and the puts as
        two DataFrames, as yfinance's ``Ticker.option_chain`` returns them.
    columns
        Every column's meaning in order, as in ``["strike", "call_bid", "call_ask", None]``, or
        the names that are not recognised, as in ``{"strike": "Level"}``.
    kind
        "call" or "put", for a file that does not say. In a file that does, it keeps that kind.
    quote_date
        The day of the quotes. It picks one from a file of several, or supplies a missing one.
    day_first
        Whether 01/02/2026 is the first of February.
    decimal
        The decimal mark, "." or ",".
    strike_divisor
        1000 for a file that stores the strike 95 as 95000.
    sheet
        The sheets of a workbook to read, as "Calls" or "Calls,Puts". By default, all visible ones.
    price_factor
        What turns a price into the strikes' unit: 0.01 for cents, or the underlying's price for
        quotes in units of it. Volatilities are multiplied by it too, to give fractions.
    call_code
        What marks a call, such as 1, if the prices do not show which of two codes does.
    two_digits
        "year" or "day": what the 27 is in an expiry such as Mar-27.
    """
    given = Arguments(
        columns,
        kind,
        quote_date,
        day_first,
        decimal,
        strike_divisor,
        price_factor,
        call_code,
        two_digits,
    )
    names = given.columns.values() if isinstance(given.columns, dict) else ()
    tables = read_tables(path, sheet, filter(None, [*names, given.call_code]))
    try:
        return _chain(tables, given, Notes())
    except ValueError as error:
        raise ValueError(f"{error}{on_sheets(str(error), tables)}") from None


def _chain(tables: list[Table], given: Arguments, notes: Notes) -> Chain:
    entries, title, other_lines = read_entries(tables, given.columns, notes)
    given.decimal = given.decimal or decimal_mark(_amounts(entries), tables[0].delimiter == ",")
    for i, entry in enumerate(entries):
        symbol = entry.text("contract") or entry.text("shared_contract")
        entries[i] = entry._replace(contract=contract_of(symbol, given.decimal))
    calendar = Calendar(entries, title, given, notes)
    records = list(read_records(entries, calendar, given, notes))
    if not any(record.bid > 0 or record.ask > 0 for record in records):
        raise ValueError(
            f"no option from {entries[0].row.place} on has both a strike and a price; "
            + on_no_prices(entries)
        )

    if extras := _extras(records):
        notes = Notes()
        notes.add(f"Left out, as no part of the chain: {listed(sorted(extras))}.")
        gone = {record.place for record in records if _part(record) in extras}
        kept = [x._replace(rows=[row for row in x.rows if row.place not in gone]) for x in tables]
        return _chain(kept, given, notes)  # their titles may still give the date
    records, day = _of_one_day(records, given.quote_date, notes)
    records = with_kinds(records, given, notes)
    if given.quote_date and not any(record.quote_date for record in records):
        own, _ = time_left(records, calendar.title_date(), other_lines, calendar, Notes())
        _refuse_another_day(own, given)
    day, counts = time_left(records, day or calendar.title_date(), other_lines, calendar, notes)
    quotes = group_quotes(records, day, counts, given, notes)
    in_title = number_of(title.spot, given.decimal) or number_of(title.spot, ".")
    return Chain(tuple(quotes), day, _spot(records, in_title, notes), notes.sentences())


def _amounts(entries: list[Entry]) -> Iterator[tuple[str, str]]:
    for entry in entries:
        for meaning in AMOUNTS:
            text = entry.text(meaning)
            yield entry.row.place, text[:-1].strip() if text.endswith("%") else text


def _part(record: Record) -> str:
    """Name the record's sheet, whose volatilities are a part of their own."""
    sheet = record.entry.sheet and quoted(record.entry.sheet)
    if record.entry.leg.vols:
        return f"the volatilities in {sheet or 'the file'}"
    return sheet or "the prices"


def _extras(records: list[Record]) -> set[str]:
    """Return the parts beside a chain with poorer prices, or only a strike or two an expiry."""
    strikes: dict[tuple[str, Expiry, bool, bool], set[float]] = {}
    for x in records:
        key = _part(x), x.expiry, not x.entry.leg.vols, "bid" in x.entry.leg.columns
        strikes.setdefault(key, set()).add(x.strike)
    ranks = [(key[0], (len(found) > 2, *key[2:])) for key, found in strikes.items()]
    best = max(rank for _, rank in ranks)
    return {part for part, _ in ranks} - {part for part, rank in ranks if rank == best}


def _of_one_day(
    records: list[Record], given: date | None, notes: Notes
) -> tuple[list[Record], date | None]:
    """Keep one day's quotes, and return that day."""
    leg = records[0].entry.leg
    stamped = "quote_date" in leg.columns  # a plain "Date" may be that of the last trade
    days = sorted({record.quote_date for record in records if record.quote_date})
    if not days:
        return records, given
    if len(days) > 1 and not stamped:
        options = {(x.expiry, x.root, x.kind, x.strike, x.quote_date) for x in records}
        if len(options) == len({option[:-1] for option in options}):
            return records, given  # they are last trades, which `time_left` names
    hint = ""
    if not stamped and records[0].expiry is None:
        advice = leg.advice(expiry=leg.columns.get("date"))
        hint = f"; if the date column holds expiries, pass {advice}"
        notes.add(f"The date column is taken as the day of the quotes{hint}.")
    if given is None and len(days) == 1:
        return records, days[0]
    if given not in days:
        change = next((x for x in records if x.quote_date != records[0].quote_date), records[0])
        raise ValueError(
            f"the file has quotes of {listed(map(str, days))} (see {change.place}); "
            f"choose one of them, as in quote_date='{days[-1]}'{hint}"
        )
    for record in records:
        if record.quote_date != given:
            notes.count("Quotes of other dates, left out", record.place)
    return [record for record in records if record.quote_date == given], given


def _refuse_another_day(own: date | None, given: Arguments) -> None:
    """A date left over from another file would shift every time to expiry."""
    columns = given.columns if isinstance(given.columns, dict) else {}
    if own not in (None, given.quote_date) and columns.get("quote_date", "") is not None:
        raise ValueError(
            f"the file shows that its quotes are of {own}, and not {given.quote_date}; pass "
            f"quote_date='{own}', or columns={columns | {'quote_date': None}} to overrule the file"
        )


def _spot(records: list[Record], in_title: float | None, notes: Notes) -> float | None:
    spots = [record.spot for record in records if record.spot > 0]
    if not spots:
        return in_title if in_title and not math.isnan(in_title) else None
    if max(spots) > (1 + SPOT_TOLERANCE) * min(spots):
        notes.add(f"The file's spot runs from {min(spots):g} to {max(spots):g} and is not used.")
        return None
    return median(spots)
