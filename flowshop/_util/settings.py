"""Settings that are validated by pydantic, with errors in the project's own words."""

import reprlib
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from flowshop.errors import InputError, unknown


class SettingError(InputError):
    """A setting is not valid. `key` names it, so that a file's reader can find its line."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


class Settings(BaseModel):
    """Immutable settings. No value is converted, and a key that is not a field is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def parse(cls, values: dict[str, Any], where: str) -> Self:
        """Validate, or raise a `SettingError` for the first fault. Its message begins with `where`."""
        # NumPy's scalars stand for the Python numbers that they hold.
        values = {
            key: value.item() if type(value).__module__ == "numpy" else value for key, value in values.items()
        }
        prefix = f"{where}: " if where else ""
        for key in values:
            if key not in cls.model_fields:
                raise SettingError(prefix + unknown("key", key, cls.model_fields), key)
        try:
            return cls(**values)
        except ValidationError as invalid:
            error = invalid.errors()[0]
            key = str(error["loc"][0]) if error["loc"] else ""
            cause = error["msg"].removeprefix("Value error, ").replace("Input should", "should")
            if error["type"] == "missing":
                cause = f"{key} is missing"
            elif key:
                cause = f"{key} = {reprlib.repr(values[key])}: {cause}"
            raise SettingError(prefix + cause, key) from None
