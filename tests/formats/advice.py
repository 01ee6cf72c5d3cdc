"""Follow the advice of a refusal from its words alone, as a user would."""

import re
import shlex
import warnings

from flowshop import read_instance

_WORD = r"""(?:'(?:[^']|'"'"')*'|[^\s']+)"""
_OFFER = re.compile(
    r"(?:[Nn]aming it (?P<role>as the instance|with --conflicts or --agreements)(?: with | and )?)?"
    rf"(?P<flags>(?:--[a-z]+ {_WORD} ?)*?) gives (?P<jobs>[\d,]+) jobs?(?: and (?P<edges>[\d,]+) edges?)?"
)


def followed(message, **arguments):
    """Each instance that the message offers. It must have the size that the message promises."""
    for offer in _OFFER.finditer(message):
        changed = {key: value for key, value in arguments.items() if value is not None}
        if offer["role"] == "as the instance":
            changed["path"] = changed.pop("agreements", None) or changed.pop("conflicts")
        elif offer["role"]:
            changed["agreements"] = changed.pop("path")
        words = shlex.split(offer["flags"])
        for flag, value in zip(words[::2], words[1::2], strict=True):
            if flag == "--column":
                role, _, title = value.partition("=")
                changed["columns"] = {**changed.get("columns", {}), role: title}
            else:
                changed[flag[2:]] = int(value) if flag == "--graph" else value
        with warnings.catch_warnings(action="ignore"):
            instance = read_instance(**changed)
        assert f"{instance.n:,}" == offer["jobs"]
        assert offer["edges"] in (None, f"{instance.listed_count:,}")
        yield instance


def untried_options(message):
    """The options that a message names outside its offers."""
    return re.findall(r"(?<![\w'\"-])--[a-z]+", _OFFER.sub("", message))


def summary(instance):
    """The ids, and the agreements among them."""
    ids = instance.ids
    return " ".join(ids), " ".join(f"{ids[u]}-{ids[v]}" for u, v in instance.agreements().tolist())
