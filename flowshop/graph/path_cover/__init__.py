"""From a maximum 2-matching to a cover by few paths, and bounds on how few there can be.

- The paper's Algorithms A and B: `repaired_cover`, which runs `repair` and checks it by `certificates`.
- The ratio 11/9: `patching`.
- The search for a smallest cover: `reductions` leave a `reduced_graph`, which falls into `subproblems`.
  On each, `rotation_search` improves the cover and `held_karp` the bound.
- For graphs with too many edges to list: `chaining`.
"""
