"""Every name, argument and flag of the release is still there. More may be added."""

import json
from pathlib import Path

import pytest

import toolkit
from tests.promises import surface
from tests.support.shared import SHARED, needs_shared

RELEASED = json.loads((Path(__file__).with_name("4cb8595") / "surface.json").read_text())


def lost(released, today):
    """For each key, the items that it no longer has."""
    missing = {key: set(items) - set(today.get(key, ())) for key, items in released.items()}
    return {key: items for key, items in missing.items() if items}


def test_names():
    assert surface.public_objects().keys() >= set(RELEASED["names"]["all"])


@pytest.mark.parametrize(("name", "released"), RELEASED["signatures"].items())
def test_a_signature(name, released):
    today = surface.signatures()[name]
    positional = [one for one in released if one[1] == "POSITIONAL_OR_KEYWORD"]
    assert today[: len(positional)] == positional
    assert [one for one in today if one in released] == released
    added = [one for one in today if one not in released]
    assert all(default is not None or kind.startswith("VAR") for _, kind, default in added)


@pytest.mark.parametrize(("name", "keywords"), RELEASED["options"].items())
def test_the_keywords_behind_options(name, keywords, tmp_path):
    steps = []
    values = {"directed": False, "method": "auto", "time_limit": 60, "workers": 1, "seed": 1}
    values |= {"warm_start": False, "cross_check": False, "proof": tmp_path / "proof"}
    values |= {"progress": steps.append}
    result = surface.public_objects()[name](surface.EDGES, **{key: values[key] for key in keywords})
    assert result.status == "optimal" and result.proof and steps


def test_attributes():
    assert not lost(RELEASED["attributes"], surface.attributes())
    assert issubclass(toolkit.InputError, ValueError)


@pytest.mark.parametrize(("name", "released"), RELEASED["commands"].items())
def test_the_flags_of_a_command(name, released):
    today = surface.commands()[name]
    assert not lost({kind: released[kind] for kind in ("values", "switches")}, today)
    assert set(today["required"]) <= set(released["required"])


def test_methods_and_their_keys():
    assert not lost(RELEASED["methods"], surface.methods())


@pytest.mark.parametrize(("arguments", "digest"), RELEASED["generated"].items())
def test_a_seed_gives_the_same_graph(arguments, digest):
    assert surface.generated_digest(arguments) == digest


@needs_shared
def test_the_pin_holds_all_that_the_published_list_does():
    published = json.loads((SHARED / "released" / "4cb8595.json").read_text())
    assert {f"toolkit.{name}" for name in published["names"]} <= set(RELEASED["names"]["all"])
    for name, parameters in published["parameters"].items():
        assert [one[:2] for one in RELEASED["signatures"][name]] == parameters
    assert RELEASED["attributes"]["Result"] == published["result"]
    assert sorted(RELEASED["methods"]) == published["methods"]
    flags = {name: one["values"] + one["switches"] for name, one in RELEASED["commands"].items()}
    assert not lost(published["flags"], flags)
