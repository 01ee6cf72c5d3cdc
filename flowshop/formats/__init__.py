"""Readers and writers of instances, results and schedules. Nothing heavy is imported here.

`registry` lists the formats. `instances` has `assembly` read an instance: `open_jobs` and `open_graphs` tell
each file's format and call its reader, and `joining` finds the job that each vertex stands for. If a reader
has `doubts`, `advice` tries the options that may settle them. `writing` writes an instance.

No reader drops or infers anything that could change the instance in silence. It returns a note for each such
choice, and the notes on one file become one `InputNotice`. docs/formats.md is the manual.
"""
