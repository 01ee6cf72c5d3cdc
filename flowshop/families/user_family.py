"""A user's own family: a function from a NumPy `Generator` and parameters to an `Instance`."""

import random
import reprlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from flowshop._util.seeds import random_source
from flowshop._util.settings import SettingError
from flowshop.errors import InputError, unknown
from flowshop.families.family import FAMILY_STREAM
from flowshop.model.instance import Instance
from flowshop.plugins.pickled_function import PickledFunction
from flowshop.plugins.signatures import Signature, signature_of
from flowshop.plugins.user_code import UserCode, describe_failure, is_user_solver

FamilyFunction = Callable[..., Instance]

# The global generators get a seed of their own, lest a solver that draws from them repeat these numbers.
_GLOBAL_STREAM = 2
_GLOBAL_SEEDS = 2**32  # NumPy's global generator takes no larger seed


class FamilyFault(InputError):
    """A user's family gave no instance that can be used. The message names the family and the cause."""


def is_user_family(family: object) -> bool:
    """Whether it is a function or "file.py:function"."""
    return is_user_solver(family) if isinstance(family, str) else callable(family)


def not_repeatable(name: str) -> str:
    return (
        f"the family {name} is not repeatable: it gave two different instances for one seed. "
        "Draw only from its first argument, keep nothing between calls, and sort any set of texts"
    )


@dataclass(frozen=True)
class UserFamily:
    """A family whose code was read once, and can travel to another process.

    Attributes
    ----------
    name
        "file.py:function" as the user wrote it, or the name of a function.
    function
        Its code.
    """

    name: str
    function: UserCode | PickledFunction

    @staticmethod
    def read(family: str | FamilyFunction, folder: Path = Path()) -> "UserFamily":
        """None of a file is run. Its path is relative to `folder`."""
        if isinstance(family, str):
            return UserFamily(family, UserCode.read(family, folder))
        return UserFamily(_name_of(family), PickledFunction.read(family))

    @property
    def seed_name(self) -> str:
        """What seeds hash of it: the name without the file's folder."""
        return Path(self.name).name

    def check(self, parameters: Mapping[str, Any]) -> None:
        """Raise a `SettingError` if its signature shows that a parameter is unknown or missing."""
        _check(self.name, self.function.signature, parameters)

    def draw(self, seed: int, parameters: Mapping[str, Any]) -> Instance:
        """The instance of this seed. What the function raises is passed on."""
        with _globally_seeded(0):  # its modules may draw numbers as they are imported
            function = self.function.load()
        return _call(self.name, function, seed, parameters)

    def checked_draw(
        self,
        seed: int,
        parameters: Mapping[str, Any],
        watch: Callable[[], AbstractContextManager[None]] = nullcontext,
    ) -> Instance:
        """Draw twice, each time inside `watch`. Any failure or difference becomes a `FamilyFault`."""
        random_source(seed)  # a bad seed is no fault of the family's
        try:
            with watch():
                first_digest = self.draw(seed, parameters).digest
            with watch():
                instance = self.draw(seed, parameters)
        except (FamilyFault, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            raise FamilyFault(f"the family {self.name} raised {describe_failure(error)}") from None
        if instance.digest != first_digest:
            raise FamilyFault(not_repeatable(self.name))
        return instance


def draw_here(family: str | FamilyFunction, seed: int, parameters: Mapping[str, Any]) -> Instance:
    """One draw in this process. A function is called as it is, so it need not be one that can travel."""
    if isinstance(family, str):
        from_file = UserFamily.read(family)
        from_file.check(parameters)
        return from_file.draw(seed, parameters)
    name = _name_of(family)
    _check(name, signature_of(family), parameters)
    return _call(name, family, seed, parameters)


def _name_of(function: FamilyFunction) -> str:
    """A `functools.partial` goes by the name of its function."""
    return getattr(getattr(function, "func", function), "__name__", "custom")


def _check(name: str, signature: Signature, parameters: Mapping[str, Any]) -> None:
    if not signature.has_first:
        raise SettingError(f"{name} must take a NumPy Generator as its first argument", "family")
    for key in parameters:
        if signature.names is not None and key not in signature.names:
            raise SettingError(f"{name}: {unknown('key', key, signature.names)}", key)
    for key in signature.required:
        if key == "seed":
            raise SettingError(f"{name} gets no `seed`: its first argument is a seeded generator", "family")
        if key not in parameters:
            raise SettingError(f"{name}: {key} is missing", "family")


def _call(name: str, function: FamilyFunction, seed: int, parameters: Mapping[str, Any]) -> Instance:
    rng = random_source(seed, stream=FAMILY_STREAM)
    with _globally_seeded(seed):
        drawn: object = function(rng, **parameters)
    if not isinstance(drawn, Instance):
        raise FamilyFault(f"the family {name} returned {reprlib.repr(drawn)}, and not a flowshop.Instance")
    return drawn


@contextmanager
def _globally_seeded(seed: int) -> Iterator[None]:
    """Seed `random` and NumPy's global generator, from which networkx draws, and then put them back."""
    python_state = random.getstate()
    numpy_state = np.random.get_state()
    global_seed = int(random_source(seed, stream=_GLOBAL_STREAM).integers(_GLOBAL_SEEDS))
    random.seed(global_seed)
    np.random.seed(global_seed)
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)
