"""A program as a solver, in any language.

`command` fills in its arguments, `instance_file` writes what it reads, `process` starts and ends it, and
`lines` reads what it prints. `program` puts those together into one run.
"""
