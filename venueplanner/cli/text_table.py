"""A table as aligned text."""

from venueplanner.report.table import Table


def text_table(table: Table) -> str:
    """Numbers are set to the right, and words to the left."""
    columns = []
    for at, column in enumerate(table.columns):
        cells = [column.label, *(column.shown(row[at]) for row in table.rows)]
        pad = str.rjust if table.is_numeric(at) else str.ljust
        width = max(map(len, cells))
        columns.append([pad(cell, width) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))
