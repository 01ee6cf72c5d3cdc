"""Decode the text of an instance, and propose code pages for one that is not UTF-8."""

import itertools

from flowshop._util.files import FilePath, UndecodableText, decode
from flowshop._util.messages import quoted
from flowshop.formats.doubts import Remedy, with_remedies

# Text in these often has pairs of bytes that are UTF-8 by chance, which keeps it from being read unasked.
_CODE_PAGES = ("gbk", "cp932", "cp949", "big5", "cp1251", "cp1250", "cp1252")
_SAMPLE = 1 << 20  # bytes in which lines beyond ASCII are sought
_SAMPLED_LINES = 200


def decoded(source: FilePath, data: bytes, encoding: str | None) -> tuple[str, bool]:
    """As `decode`. Most bytes decode under some code page, so each remedy shows a line as it would read."""
    try:
        return decode(source, data, encoding)
    except UndecodableText as error:
        raise with_remedies(source, error, _code_page_remedies(data)) from None


def _code_page_remedies(data: bytes) -> list[Remedy]:
    """None if half of the lines beyond ASCII are UTF-8: then two encodings are mixed, and none is right."""
    numbered = enumerate(data[:_SAMPLE].splitlines(), 1)
    sample = list(itertools.islice((each for each in numbered if not each[1].isascii()), _SAMPLED_LINES))
    faulty = [(number, line) for number, line in sample if line.decode(errors="ignore").encode() != line]
    if 2 * len(faulty) <= len(sample):
        return []
    number, line = faulty[0]
    return [
        Remedy({"encoding": name}, f"if line {number} is {quoted(line.decode(name, 'replace'))}")
        for name in _CODE_PAGES
    ]
