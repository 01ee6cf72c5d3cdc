"""Formats in which each line names a vertex, and then its neighbours.

`adjacency` reads plain lists, `multiline` networkx's other kind, and `bin_packing` those with a weight after
the vertex. `rows` makes the graph, and `counts` holds it against a header. METIS, whose lines do not name
their vertex, has its own module.
"""
