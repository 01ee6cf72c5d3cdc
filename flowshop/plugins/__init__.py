"""A user's own code: finding its sources, taking their fingerprint, and running them from memory.

A fingerprint is a digest of what code does (see `behaviour` and `essence`). A sweep reuses a result only
while the fingerprint is the same, so the code that runs must be the code that was fingerprinted. It is
therefore read once, and travels as bytes.

A function comes in one of two forms: `user_code.UserCode` for "file.py:function", and
`pickled_function.PickledFunction` for a function object. Callers treat them alike, by these members:

- `fingerprint` covers the function and the user's own modules that it reaches;
- `imported` names the modules that this code imports, whoever owns them;
- `options` names its parameters after the first, or is None if any keyword may do;
- `signature` tells which of those are required, and their defaults and types;
- `takes_seed` tells whether it has the parameter `seed`, or might have;
- `files()` gives the text of that code, for the record;
- `constants()` lists the literal values in that code;
- `load()` gives the function itself, in this process or in another.

`sources` finds the modules that code reaches, and `user_imports` serves them to `import` from memory.
"""
