"""What a program may rely on, found by looking at the installed toolkit. As a script: its JSON."""

import hashlib
import inspect
import json
import typing

import polytime
import toolkit
from tests.support.commands import invoke
from toolkit import cli
from toolkit.cli.parsing import Command, Option
from toolkit.generators import FAMILIES

EDGES = [("a", "b"), ("b", "c"), ("c", "a")]


def public_objects():
    packages = toolkit, polytime
    return {f"{p.__name__}.{name}": getattr(p, name) for p in packages for name in p.__all__}


def signatures():
    """Each parameter as its name, kind and default."""

    def described(parameter):
        default = None if parameter.default is parameter.empty else repr(parameter.default)
        return [parameter.name, parameter.kind.name, default]

    callables = {name: one for name, one in public_objects().items() if callable(one)}
    del callables["toolkit.Status"]  # its signature is Python's own
    for method in (toolkit.Result.to_json, toolkit.Result.from_json):
        callables[f"toolkit.{method.__qualname__}"] = method
    return {
        name: list(map(described, inspect.signature(one).parameters.values()))
        for name, one in callables.items()
    }


def attributes():
    steps = []
    result = toolkit.longest_path(EDGES, progress=steps.append)
    verdict = toolkit.verify(EDGES, result)
    samples = {
        "Result": result,
        "Progress": steps[0],
        "InputError": toolkit.InputError("cause"),
        "verdict": verdict,
        "claim": verdict.claims[0],
        "membership": toolkit.classify(EDGES)["tree"],
    }
    inherited = dir(ValueError)
    return {
        "Status": [f"{status.name}={status.value}" for status in toolkit.Status],
        "classes": sorted(toolkit.classify(EDGES)),
        **{
            name: [key for key in dir(one) if key[0] != "_" and key not in inherited]
            for name, one in samples.items()
        },
    }


def commands():
    """The flags that take a value, those that take none, and what has to be given."""
    found = {"": {"values": [], "switches": ["--version"], "required": []}}
    assert invoke("--version").stdout.split()[-1] == toolkit.__version__
    for name in cli.COMMANDS:
        parameters = Command(cli.command(name)).parameters
        options = [one for one in parameters if isinstance(one.marker, Option)]
        found[name] = {
            "values": sorted(flag for one in options if one.kind is not bool for flag in one.flags),
            "switches": sorted(flag for one in options if one.kind is bool for flag in one.flags),
            "required": sorted(one.flags[0] for one in options if one.required),
        }
    return found


def methods():
    """The keys of `methods --json` for each method."""
    listed = json.loads(_output("methods --json"))["methods"]
    return {name: sorted(facts) for name, facts in listed.items()}


def generated_digest(arguments):
    graph = json.loads(_output(f"generate {arguments} --format json"))
    ends = list if graph["directed"] else sorted
    vertices = sorted(str(node["id"]) for node in graph["nodes"])
    edges = sorted(ends([str(edge["source"]), str(edge["target"])]) for edge in graph["edges"])
    return hashlib.sha256(repr((graph["directed"], vertices, edges)).encode()).hexdigest()[:16]


def _generated():
    lines = []
    for family in FAMILIES:
        changes = "--blocked 0.2" if family == "grid" else "--degree 5 --delete 2 --add 3"
        lines += f"{family} --vertices 40", f"{family} --vertices 300 --seed 7 {changes}"
    return {line: generated_digest(line) for line in lines}


def _options():
    """The keywords that each function takes through `**options`."""
    return {
        name: sorted(typing.get_args(typing.get_type_hints(one)["options"])[0].__annotations__)
        for name, one in public_objects().items()
        if inspect.isfunction(one) and "options" in inspect.signature(one).parameters
    }


def _output(line):
    done = invoke(*line.split())
    assert done.exit_code == 0, done.output
    return done.stdout


if __name__ == "__main__":
    parts = {
        "names": {"all": list(public_objects())},
        "signatures": signatures(),
        "options": _options(),
        "attributes": attributes(),
        "commands": commands(),
        "methods": methods(),
        "generated": _generated(),
    }
    blocks = (
        f'"{title}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(facts)}" for key, facts in part.items())
        for title, part in parts.items()
    )
    print("{" + "\n},\n".join(blocks) + "\n}}")
