"""Edge lists, which have no specification, so that their layout is worked out from their content.

`reader` is the way in. `delimiter`, `marked_names` and `lines` cut the text into cells. `rows` takes an edge
from each line, whose ends `names` and `ranks` number. `titles`, `stated_counts` and `headers` judge what
stands above the edges, and `counts` holds the edges against it. `further_columns` and `plausibility` look
for signs of another format.
"""
