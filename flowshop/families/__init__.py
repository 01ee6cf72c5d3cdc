"""Seeded families of instances.

A family is a subclass of `family.Family` that `registry.FAMILIES` lists. The built-in ones are in
`random_graphs`, `structured`, `sun_rich` and `tight`, and `times` draws the times for all of them.
A `user_family` is a plain function, and is drawn from in the same way.
"""
