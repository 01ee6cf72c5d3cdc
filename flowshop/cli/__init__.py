"""The command line: parse, call the library, print. Commands import what is heavy when they run."""
