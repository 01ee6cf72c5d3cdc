import re
import shlex
import warnings
from pathlib import Path

import pytest

from flowshop import InputError, InputNotice, read_instance


@pytest.fixture
def field():
    return Path(__file__).parents[1] / "field"


@pytest.fixture
def advice(saved):
    """Follow each piece of advice in the refusal of a file of jobs, and return the instances in its order."""

    def follow(content):
        warnings.simplefilter("ignore", InputNotice)
        path = saved(content)
        with pytest.raises(InputError) as refusal:
            read_instance(path)
        instances = []
        offers = re.findall(r"(--\w+ [^;]*?) gives (\d+) job", str(refusal.value))
        for flags, jobs in offers:
            words = shlex.split(flags)
            if words[0] == "--conflicts":
                instances.append(read_instance(conflicts=path))
                continue
            options = {}
            for flag, value in zip(words[::2], words[1::2], strict=True):
                if flag == "--column":
                    options.setdefault("columns", {}).update([value.split("=", 1)])
                else:
                    options[flag[2:]] = value
            instances.append(read_instance(path, **options))
            assert instances[-1].n == int(jobs)
        assert offers or "--" not in str(refusal.value).removeprefix(str(path))
        return instances

    return follow
