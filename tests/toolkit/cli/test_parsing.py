import json

import pytest

from tests.support.commands import invoke
from toolkit import cli
from toolkit.cli.parsing import Command


@pytest.mark.parametrize("label", ["-a", "--json", "-1e3", "--", "a=b"])
def test_any_word_can_be_the_value_of_an_option(label):
    text = json.dumps({"edges": [[label, "x"], ["x", "y"]]})
    for words in (["--source", label], [f"--source={label}"]):
        done = invoke("solve", *words, "-", "--json", input=text)
        assert json.loads(done.stdout)["path"] == [label, "x", "y"]


@pytest.mark.parametrize(
    ("flags", "value"), [("--undirected --directed", 1), ("--directed --undirected", 2)]
)
def test_the_last_of_a_repeated_option_counts(flags, value):
    done = invoke(
        "solve", "-", "--json", "--seed=1", "--seed=2", *flags.split(), input="a b\nc b\n"
    )
    assert json.loads(done.stdout)["value"] == value


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("slove -", "did you mean 'solve'"),
        ("solve", "FILE is missing"),
        ("solve a b", "'b' is one too many"),
        ("solve - --time", "did you mean '--time-limit'"),
        ("solve - --seed", "requires 1 argument"),
        ("solve - --seed 1.5", "--seed takes a whole number, not '1.5'"),
        ("solve - --time-limit soon", "--time-limit takes a number"),
        ("solve - --json=yes", "does not take a value"),
        ("generate tree", "--vertices is missing"),
        ("compare --output x --seeds 0", "a number from 1"),
        ("draw - --output x.svg --view side", "one of auto"),
    ],
)
def test_bad_usage_gets_one_line(line, cause):
    done = invoke(*line.split())
    assert done.exit_code == 2 and cause in done.stderr and done.output.count("\n") == 1


@pytest.mark.parametrize("name", cli.COMMANDS)
def test_the_help_names_every_flag(name):
    done = invoke(name, "--help")
    shown = [
        one for one in Command(cli.command(name)).parameters if not getattr(one.marker, "hidden", 0)
    ]
    assert done.exit_code == 0 and all(flag in done.stdout for one in shown for flag in one.flags)
    assert name in invoke("--help").stdout
