"""Edge lists, which have no specification, so that their layout is worked out from their content.

`reader` is the way in. `lines` cuts the text into cells, and `rows` takes an edge from each line, whose ends
`names` and `ranks` number. `titles` and `counts` judge the first line, and `plausibility` the vertices.
"""
