"""The solvers: `solve` runs one, `registry` lists them, and `contract` says what each is given."""
