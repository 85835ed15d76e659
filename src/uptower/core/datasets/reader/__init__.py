"""The one reader, which knows files and cells but no kind of dataset.

`formats` turns any file or archive into a `Grid` of text. A `SourceTable` finds columns in it by
their `Role` and accounts for every row. `numbers`, `dates`, `durations` and `text` read a column's
cells. The work on cells is done by polars, which does not hold the GIL.
"""
