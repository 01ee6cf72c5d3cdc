"""The command line, built on Typer: parse, call the library, print.

A command's docstring and annotations are its help text. Each command imports what is heavy when it runs, so
that `flowshop --help` starts at once.
"""
