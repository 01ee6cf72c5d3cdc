"""What a journal says, as DataFrames: `runs`, with its `columns`, and beside it `bounds` and `traces`."""
