"""A reader for each format that lists jobs with their times.

Text and workbooks both become a `JobsTable`, from which `table` takes the jobs. `taillard`, `orlib` and
`time_table` give `Benchmark`s. In the end every format gives a `JobsFile`.
"""
