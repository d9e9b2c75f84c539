"""Bytes to grids of cells: archives, encodings, delimited text and workbooks."""
