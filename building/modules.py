"""Finds the kernel modules, and what each offers to the others."""

import ast
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("toolkit", "formulations", "polytime")
NATIVE = "polytime.native"


class BuildError(Exception):
    """A kernel module does not compile."""


@dataclass
class Module:
    name: str
    text: str

    @property
    def path(self) -> Path:
        return Path(*self.name.split(".")).with_suffix(".py")

    @cached_property
    def tree(self) -> ast.Module:
        return ast.parse(self.text, self.path)

    @cached_property
    def c_names(self) -> set[str]:
        """Its kernel functions, kernel classes and constants."""
        definitions = (ast.FunctionDef, ast.ClassDef)
        names = {
            node.name for node in self.tree.body if isinstance(node, definitions) and mark(node)
        }
        return names | self.constants.keys()

    @cached_property
    def constants(self) -> dict[str, int | float]:
        """The values of the lines `NAME: int = ...` and `NAME: float = ...`."""
        values: dict[str, int | float] = {}
        for node in self.tree.body:
            match node:
                case ast.AnnAssign(
                    ast.Name(name), ast.Name("int" | "float" as kind), ast.expr() as value
                ):
                    try:
                        number = eval(ast.unparse(value), {}, values)
                    except NameError as error:
                        raise BuildError(f"{self.path}:{node.lineno}: {error}") from None
                    values[name] = float(number) if kind == "float" else number
        return values

    @cached_property
    def imported(self) -> set[str]:
        return {node.module or "" for node in self.tree.body if isinstance(node, ast.ImportFrom)}


def mark(node: ast.FunctionDef | ast.ClassDef) -> ast.Name | None:
    """The decorator `@kernel` or `@inline`."""
    for decorator in node.decorator_list:
        if isinstance(decorator, ast.Name) and decorator.id in ("kernel", "inline"):
            return decorator
    return None


def find_modules(root: Path = ROOT, packages: Iterable[str] = PACKAGES) -> dict[str, Module]:
    modules = {}
    for package in packages:
        for path in sorted((root / package).rglob("*.py")):
            text = path.read_text(encoding="utf-8")
            if re.search(f"^from {NATIVE} import ", text, re.MULTILINE):
                name = ".".join(path.relative_to(root).with_suffix("").parts)
                modules[name] = Module(name, text)
    return modules
