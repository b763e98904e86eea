"""Limits on a table's size, all well above real use. docs/tables.md states them."""

FIRST_YEAR = 1800
LAST_YEAR = 2200

MAX_FILE_BYTES = 200_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 5_000  # the series of a long table count as columns
MAX_YEARS = 200
MAX_WORKBOOK_MEMORY_BYTES = 4_000_000_000

TOO_MANY_CELLS = (
    f"has more than the limit of {MAX_CELLS:,} cells; keep only the columns and years that you need"
)
