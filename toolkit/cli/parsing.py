"""From a command's signature to its parser.

A parameter is `Annotated` with an `Option` or an `Argument`, or is a dataclass whose fields are.
optparse does the parsing: unlike argparse it takes any word as an option's value, such as the
vertex `-a`, and typer would take longer to start than most graphs take to solve.
"""

import dataclasses
import inspect
import optparse
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from typing import Any, NamedTuple, NoReturn, get_args, get_origin

from toolkit.errors import InputError
from toolkit.support.messages import nearest, shown

_KINDS = {int: "a whole number", float: "a number"}


class Option(NamedTuple):
    flags: str = ""  # by default after the parameter; "--on/--off" for a pair of switches
    help: str | None = None
    metavar: str | None = None
    panel: str | None = None  # a heading in the help
    min: int | None = None
    hidden: bool = False


class Argument(NamedTuple):
    metavar: str
    help: str


class Parameter(NamedTuple):
    name: str
    kind: Any  # of one value
    many: bool
    default: Any
    marker: Option | Argument

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty

    @property
    def flags(self) -> list[str]:
        """For an argument, its name in the help."""
        if isinstance(self.marker, Argument):
            return [self.marker.metavar]
        return (self.marker.flags or "--" + self.name.replace("_", "-")).split("/")


class Command:
    def __init__(self, function: Callable[..., None]) -> None:
        self._function = function
        self.parameters = list(_parameters(function))

    def run(self, words: Sequence[str]) -> None:
        options, rest = self._parser().parse_args(list(words))
        values = {}
        for parameter in self.parameters:
            if isinstance(parameter.marker, Argument):
                count = len(rest) if parameter.many else 1
                given, rest = rest[:count], rest[count:]
            else:
                given = getattr(options, parameter.name) or []
            values[parameter.name] = _value(parameter, given)
        if rest:
            raise InputError(f"the argument {shown(rest[0])} is one too many; see --help")
        self._function(**_keywords(self._function, values))

    def _parser(self) -> optparse.OptionParser:
        arguments = [one for one in self.parameters if isinstance(one.marker, Argument)]
        usage = ["%prog [options]", *(one.flags[0] for one in arguments)]
        lines = [f"  {one.flags[0]}: {one.marker.help}" for one in arguments]
        text = "\n".join([" ".join(usage), "", inspect.getdoc(self._function) or "", *lines])
        parser = _Parser(text, prog=f"toolkit {self._function.__name__}")
        panels: dict[str | None, optparse.OptionContainer] = {None: parser}
        for parameter in self.parameters:
            if isinstance(option := parameter.marker, Option):
                if option.panel not in panels:
                    panels[option.panel] = parser.add_option_group(str(option.panel))
                _add_option(panels[option.panel], parameter, option)
        return parser


class _Parser(optparse.OptionParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see --help")

    def _match_long_opt(self, flag: str) -> str:
        """No abbreviations: a new flag would break the programs that use one."""
        if not self.has_option(flag):
            hint = nearest(flag, self._long_opt) or "; see --help"
            raise InputError(f"there is no option {shown(flag)}{hint}")
        return flag


def _parameters(function: Callable[..., object]) -> Iterator[Parameter]:
    for declared in inspect.signature(function).parameters.values():
        if dataclasses.is_dataclass(group := declared.annotation) and callable(group):
            yield from _parameters(group)
            continue
        kind, marker = get_args(declared.annotation)
        if type(None) in get_args(kind):
            kind = get_args(kind)[0]
        many = get_origin(kind) is list
        kind = get_args(kind)[0] if many else kind
        yield Parameter(declared.name, kind, many, declared.default, marker)


def _keywords(function: Callable[..., object], values: dict[str, Any]) -> dict[str, Any]:
    return {
        name: values[name]
        if get_origin(group := one.annotation)
        else group(**_keywords(group, values))
        for name, one in inspect.signature(function).parameters.items()
    }


def _add_option(panel: optparse.OptionContainer, parameter: Parameter, option: Option) -> None:
    """Every option collects a list of what it was given."""
    name, flags = parameter.name, parameter.flags
    text = optparse.SUPPRESS_HELP if option.hidden else option.help
    if parameter.kind is bool:
        helps = text, f"The opposite of {flags[0]}."
        for flag, value, help in zip(flags, (True, False), helps, strict=False):
            panel.add_option(flag, dest=name, action="append_const", const=value, help=help)
        return
    if parameter.required:
        text = f"{text} Required."
    elif parameter.default not in (None, ""):
        text = f"{text} Default: {parameter.default}."
    metavar = option.metavar or "|".join(_choices(parameter.kind))
    panel.add_option(*flags, dest=name, action="append", metavar=metavar, help=text)


def _choices(kind: Any) -> list[str]:
    return [choice.value for choice in kind] if issubclass(kind, Enum) else []


def _value(parameter: Parameter, given: list[Any]) -> Any:
    """Unless the parameter takes many, the last one counts."""
    if not given:
        if parameter.required:
            raise InputError(f"{parameter.flags[0]} is missing; see --help")
        return parameter.default
    if parameter.many:
        return [_converted(parameter, word) for word in given]
    return _converted(parameter, given[-1])


def _converted(parameter: Parameter, word: Any) -> Any:
    flag, kind = parameter.flags[0], parameter.kind
    try:
        value = kind(word)
    except ValueError:
        wanted = _KINDS.get(kind) or f"one of {', '.join(_choices(kind))}"
        raise InputError(f"{flag} takes {wanted}, not {shown(word)}") from None
    least = parameter.marker.min if isinstance(parameter.marker, Option) else None
    if least is not None and value < least:
        raise InputError(f"{flag} takes a number from {least}, not {shown(word)}")
    return value
