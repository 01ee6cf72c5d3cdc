"""A `[[figures]]` table of a config. The report knows what each kind of figure makes of its keys."""

from typing import Annotated, Literal

from pydantic import Field

from flowshop._util.settings import Settings

FILE_NAME = r"^[A-Za-z0-9][A-Za-z0-9_-]{0,99}$"


class FigureRequest(Settings):
    kind: str | None = None  # by default it follows from x and y
    x: str | None = None
    y: str | None = None
    facet: str | None = None
    size: Literal["single", "double"] | None = None
    worst: bool | None = None
    bounds: bool | None = None
    family: str | None = None
    solvers: Annotated[list[str], Field(min_length=1)] | None = None
    name: Annotated[str, Field(pattern=FILE_NAME)] | None = None
