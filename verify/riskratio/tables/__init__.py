"""Tables of numbers, in and out. docs/tables.md states the rules.

read                      from a file to a dataset. `source` gives its bytes, and `workbooks` turns a
                          sheet into text, so that one reader serves both
text                      a table that is text: `lines` splits it, `layout` finds its header, `printouts`
                          refuses what only looks like a table, and `body` reads its rows
cells, marks              the number in one cell, and the decimal mark of all; `batches` and `numerals`
                          read plain decimals in bulk
arrays, frames            from a caller's lists, arrays and frames to a dataset
columns, levels, assembly what files and arrays share: the part of each column, categories, the dataset
limits, write             the largest table; a saved selection
"""
