"""A short, seeded stand-in for the fuzzer, which also keeps its targets in working order."""

import random
import re

import pytest

from tests.fuzz.targets import TARGETS, attempt, samples

PIECES = [
    b"",
    b"\n",
    b" ",
    b",",
    b";",
    b"\t",
    b'"',
    b"#",
    b"-1",
    b"0",
    b"1.234",
    b"9" * 5000,
    b"\xe9",
    b"[",
    b"]",
]


@pytest.mark.parametrize("target", TARGETS)
def test_damaged_samples_are_read_or_cleanly_refused(tmp_path, target):
    rng, path = random.Random(1), tmp_path / "input"
    assert attempt(target, samples(target)[0])
    for _ in range(100):
        words = re.findall(rb"(?s)\w+|.", rng.choice(samples(target)).read_bytes())
        for _ in range(rng.randint(1, 3)):
            words[rng.randrange(len(words))] = rng.choice(PIECES + words[:20])
        path.write_bytes(b"".join(words))
        attempt(target, path)
