"""Writing small synthetic files, and reading them back."""

import pandas as pd
import pytest

from gomcli.config.tables import TableSpec
from gomcli.errors import InputError
from gomcli.tables import read_table

PACIFIC = "America/Vancouver"


class Files:
    def __init__(self, folder):
        self.folder = folder

    def table(self, content, zone="UTC", **options):
        """`content` is bytes, text, a list of lines, or the path of a file in the folder."""
        name = getattr(content, "name", "series.csv")
        if isinstance(content, list):
            content = "\n".join(content) + "\n"
        if isinstance(content, str | bytes):
            (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(TableSpec(file=name, **options).options(self.folder), zone)

    def series(self, content, column="load", zone="UTC", use=None, **options):
        """The first hour in UTC, and every hour's value."""
        table = self.table(content, zone, **options)
        return f"{table.hours[0]:%Y-%m-%d %H:%M}", table.column(column).take(table.hours, use).tolist()

    def values(self, content, *arguments, **options):
        return self.series(content, *arguments, **options)[1]

    def notes(self, content, column="load", zone="UTC", **options):
        table = self.table(content, zone, **options)
        return " ".join(table.column(column).notes(table.hours))

    def refusal(self, content, *arguments, **options):
        with pytest.raises(InputError) as refused:
            self.series(content, *arguments, **options)
        return str(refused.value)

    def workbook(self, **sheets):
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(self.folder / "series.xlsx")
        return self.folder / "series.xlsx"


def stamped(cells, header="time,load", separator=",", start="2027-05-28", step="h", form="%Y-%m-%d %H:%M"):
    """A header, and a line for each of `cells` with its time before it."""
    times = pd.date_range(start, periods=len(cells), freq=step)
    return [header, *(f"{time:{form}}{separator}{cell}" for time, cell in zip(times, cells, strict=True))]


def counting(count):
    return list(range(1, count + 1))
