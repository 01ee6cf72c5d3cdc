"""Where the edges of an edge list start, and which columns they take."""

from dataclasses import dataclass

from flowshop.formats.doubts import Remedy, as_format


@dataclass(frozen=True)
class Layout:
    """What the lines above the edges tell about them."""

    start: int = 0  # a position in the text
    ends: tuple[int, int] = (0, 1)
    width: int | None = None  # that of the titles, if there are any
    weight: int = 2  # the column in which a 0 may deny the edge
    is_counted: bool = False  # whether a count of the edges will show if a third column held vertices
    trusted: bool = False  # whether an option or the file's banner said that every line is an edge

    def at_its_word(self, condition: str) -> list[Remedy]:
        """The formats that trust such a file. Only one agrees with its counts, and only that is offered."""
        names = ["edgelist-titles"] if self.width else ["edgelist-header", "edgelist"]
        return [as_format(name, condition) for name in names]
