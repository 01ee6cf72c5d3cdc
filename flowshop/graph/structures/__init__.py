"""The ways in which a graph, a 2-matching and a set of paths are held in arrays.

`protocol` says what may be asked of a graph, and `edge_list`, `bit_matrix` and `complement` are its three
forms. Kernels read a graph as `adjacency`, a 2-matching as `links`, and a path cover as `paths`.
"""
