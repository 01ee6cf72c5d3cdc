"""Adjacency matrices, in any of these layouts, with spaces, commas, semicolons or tabs.

    bare        packed     with its size     with names     with names on the rows too

                           3                 a,b,c          ,a,b,c
    0 2.5 0     010        0 1 0             0,1,0          a,,x,
    2.5 0 1     101        1 0 1             1,0,1          c,,x,
    0 1 0       010        0 1 0             0,1,0          b,x,,x

Each entry other than 0 is an edge, and so are TRUE and x. Named rows may come in any order, and their empty
cells are zeros. `grid` cuts the text into cells, `entries` reads a cell, and `layout` finds the names.
`recognition` tells a matrix from other tables of numbers, and `reader` makes the graph.
"""

from flowshop.formats.graphs.matrix.reader import parse_matrix
from flowshop.formats.graphs.matrix.recognition import looks_like_matrix

__all__ = ["looks_like_matrix", "parse_matrix"]
