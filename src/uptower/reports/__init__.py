"""Results as people read them.

A module of `kinds` turns a request and its result into a `Report`, which is plain data. `page`
makes HTML of that, with the SVG of `drawing`, and `spreadsheet` makes CSV of its main table.
"""
