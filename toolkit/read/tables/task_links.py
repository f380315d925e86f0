"""How task tables name their columns of links, and how they write a list of tasks."""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import dataclass

from toolkit.read.tables.column_names import name_key
from toolkit.read.tables.sample import NOTHING
from toolkit.read.text.cells import Cells
from toolkit.support.messages import shown

_AROUND = r"(?:immediate|direct|task|activity|job)?(?:{})(?:tasks?|activity|activities)?(?:ids?|s)?"
_PLAIN_LINK = re.compile(r"(?i)(.+?)(?:[ :]?FS(?: ?[+-] ?0+ ?[a-z]*)?| ?\(FS\)|\.0)")
_SEPARATORS = [re.compile(marks) for marks in (r"[;|\n]", ",", r"\s+(?:and\s+)?|[/&]")]
# The name of a column, a value in it, and what that means.
_OTHER_RULES = (
    (r"^(lag|leadlag)(time|days?|hours?|weeks?)?$", r"[-+0.,]*[1-9].*", "a lag"),
    ("type|relation|link", r"(?i)(.*[,; ])?(SS|FF|SF)\b.*", "a link that is not finish-to-start"),
    ("^outlinelevel$", "[2-9]", "a task inside a summary task"),
)


@dataclass(frozen=True)
class Links:
    """What a column's name says of the tasks that it lists."""

    are_earlier: bool
    is_clear: bool = True  # the name is hardly used for anything else
    states_order: bool = True  # one task in each cell is then no plain list of edges
    are_neighbours: bool = False  # then nothing says that the graph is directed

    @staticmethod
    def named(name: str) -> Links | None:
        key = name_key(name)
        return next((links for names, links in _NAMES if names.fullmatch(key)), None)


_NAMES = [
    (re.compile(_AROUND.format(words)), links)
    for words, links in [
        (r"pr[eé]d[eé]ce\w{3,9}|prereq\w*|preced\w{3,5}|vorgänger", Links(True)),
        (r"suc?ces\w{2,6}r\w{0,2}|followedby|nachfolger", Links(False)),
        (r"depend(?:s?on|enc(?:y|ies|ias))|blockedby|waits?for", Links(True, states_order=False)),
        (r"pre?d|dep|depend|after|require|need|parent|prev|previous", Links(True, False, False)),
        (r"succ|next|block|children|dependent", Links(False, False, False)),
        (r"neighbou?r|adjacen(?:t|tto|cy)|connection|friend", Links(False, False, False, True)),
    ]
]


def split_tasks(cell: str, tasks: Container[str], level: int = 0) -> list[str]:
    """The names in a cell. A task's name stays whole, even if it holds a comma or a space."""
    if cell in tasks and cell:
        return [cell]
    cell = cell.strip("[]{}'\" ")
    if cell not in tasks and (plain := _PLAIN_LINK.fullmatch(cell)) and plain[1] in tasks:
        return [plain[1]]
    if cell in tasks and cell:
        return [cell]
    if cell.lower() in NOTHING:
        return []
    if level == len(_SEPARATORS):
        return [cell]
    parts = _SEPARATORS[level].split(cell)
    names = [name for part in parts for name in split_tasks(part.strip(), tasks, level + 1)]
    is_one_name = level == len(_SEPARATORS) - 1 and not all(name in tasks for name in names)
    return [cell] if is_one_name else names


def check_plain_schedule(names: list[str], body: Cells) -> None:
    """Refuse columns under which the longest path would not be the length of the project."""
    for at, key in enumerate(map(name_key, names)):
        for name, value, meaning in _OTHER_RULES:
            if re.search(name, key):
                for row, cell in enumerate(body.column(at)):
                    if re.fullmatch(value, cell):
                        cause = f"{shown(names[at])} gives {meaning}, which a path cannot express"
                        raise body.source.error(cause, body.lines[row])
