"""Side conditions as a command line or a suite table gives them."""

from collections.abc import Mapping
from typing import Any

from toolkit.errors import InputError
from toolkit.result import CONDITIONS
from toolkit.support.messages import shown


def conditions_in(options: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `Problem.build` for those that were given."""
    given = {key: options.get(key) for key in CONDITIONS}
    asked = {key: value for key, value in given.items() if value is not None and value is not False}
    if "budget" in asked:
        asked["budget"] = _limits(asked["budget"])
    return asked


def _limits(words: list[str]) -> dict[str, str]:
    limits: dict[str, str] = {}
    for word in words:
        name, _, limit = (part.strip() for part in word.rpartition("="))
        if not (name and limit):
            raise InputError(f"--budget takes NAME=LIMIT, such as time=120, not {shown(word)}")
        if name in limits:
            raise InputError(f"--budget gives {shown(name)} two limits")
        limits[name] = limit
    return limits
