"""Spells a kernel module's annotations as Cython declarations.

Cython reads typed Python by itself, but a class or function that two modules share must be
declared again in a .pxd file, and imported in a way that mypy and import-linter cannot follow.
So the .pxd is derived here. Every line keeps its number, so errors point into the source.
"""

import ast
from collections.abc import Mapping
from typing import NamedTuple

from building.modules import NATIVE, BuildError, Module, mark

C_TYPES = {"int": "long long", "float": "double", "bool": "bint", "Word": "Word"}
ANNOTATIONS = {"int": "cython.longlong", "float": "cython.double", "bool": "cython.bint"}
SYNTAX = {"kernel", "inline", "nogil", "gil"}

# How a function tells its caller of an exception. After `?`, the caller takes the GIL to make sure.
ERROR_VALUES = {
    "long long": "except? -0x7EDCBA9876543211LL",
    "Word": "except? 0x7EDCBA9876543211ULL",
    "double": "except? -1.25e307",
    "bint": "except -1",
    "int": "except -1",
}


Place = tuple[int, int]  # a line and a column


class _Edit(NamedTuple):
    start: Place
    end: Place
    text: str


class Translation(NamedTuple):
    pyx: str
    pxd: str


def translate(module: Module, modules: Mapping[str, Module]) -> Translation:
    return _Translator(module, modules).run()


class _Translator:
    def __init__(self, module: Module, modules: Mapping[str, Module]) -> None:
        self.module, self.modules = module, modules
        self.lines = module.text.encode().split(b"\n")  # columns in the tree count bytes
        self.edits: list[_Edit] = []
        self.declarations = ["cimport cython"]

    def run(self) -> Translation:
        inlined = []
        for node in self.module.tree.body:
            match node:
                case ast.ImportFrom():
                    self.import_from(node)
                case ast.AnnAssign(ast.Name(name)) if name in self.module.constants:
                    self.constant(node, name)
                case ast.ClassDef() if mark(node):
                    self.kernel_class(node)
                case ast.FunctionDef() if decorator := mark(node):
                    header = self.kernel_function(node, decorator)
                    if decorator.id == "inline":
                        inlined.append(node)
                    else:
                        self.declarations.append(header)
                case ast.FunctionDef():
                    self.body(node)
        self.apply_edits()
        for node in inlined:
            span = slice(node.lineno - 1, node.end_lineno)
            self.declarations.append(b"\n".join(self.lines[span]).decode())
            self.lines[span] = [b""] * len(self.lines[span])
        return Translation(b"\n".join(self.lines).decode(), "\n".join(self.declarations) + "\n")

    def import_from(self, node: ast.ImportFrom) -> None:
        if node.module == NATIVE:
            in_c, in_python = [name for name in node.names if name.name not in SYNTAX], []
            statements = ["cimport cython"]
        elif node.module and node.module in self.modules:
            offered = self.modules[node.module].c_names
            in_c = [name for name in node.names if name.name in offered]
            in_python, statements = [name for name in node.names if name not in in_c], []
        elif node.module == "math":
            in_c, in_python, statements = node.names, [], []
        else:
            return
        if in_c:
            source = "libc.math" if node.module == "math" else node.module
            self.declarations.append(f"from {source} cimport {', '.join(map(ast.unparse, in_c))}")
        if in_python:
            statements.append(f"from {node.module} import {', '.join(map(ast.unparse, in_python))}")
        self.replace(node, "; ".join(statements))

    def constant(self, node: ast.AnnAssign, name: str) -> None:
        value = self.module.constants[name]
        if isinstance(value, float):
            kind, literal = "double", repr(value).replace("inf", "Py_HUGE_VAL")
        elif -(2**63) <= value < 2**64:
            kind, literal = "long long", f"(long long){value % 2**64}ULL"
        else:
            raise self.error(node, f"{name} does not fit in 64 bits")
        self.declarations.append(f'cdef extern from *:\n    const {kind} {name} "({literal})"')
        self.replace(node, f'globals()["{name}"] = {name}')

    def kernel_class(self, node: ast.ClassDef) -> None:
        if node.bases:
            raise self.error(node, "a kernel class has no base class")
        self.replace_line(node.lineno - 1, "@cython.final")
        self.replace_line(node.lineno, f"cdef class {node.name}:")
        self.declarations.insert(1, f"cdef class {node.name}")
        self.declarations.append(f"@cython.final\ncdef class {node.name}:")
        for member in node.body:
            match member:
                case ast.AnnAssign(ast.Name(name), annotation, None):
                    access = "" if name.startswith("_") else "public "
                    self.declarations.append(f"    cdef {access}{self.c_type(annotation)} {name}")
                    self.replace(member, "pass")
                case ast.AnnAssign():
                    raise self.error(member, "a field gets its value in __init__")
                case ast.FunctionDef() if decorator := mark(member):
                    self.declarations.append("    " + self.kernel_function(member, decorator))
                case ast.FunctionDef():
                    self.body(member)

    def kernel_function(self, node: ast.FunctionDef, decorator: ast.Name) -> str:
        """Rewrites the function, and returns its declaration."""
        if node.args.defaults or node.args.kwonlyargs or node.args.vararg or not node.returns:
            raise self.error(node, "a kernel has plain arguments and a return type")
        arguments = ", ".join(
            f"{self.c_type(argument.annotation)} {argument.arg}"
            if argument.annotation
            else argument.arg
            for argument in node.args.args
        )
        is_procedure = ast.unparse(node.returns) == "None"
        result = "int" if is_procedure else self.c_type(node.returns)
        errors = ERROR_VALUES.get(result, "noexcept" if result.startswith("(") else "")
        inline = "inline " if decorator.id == "inline" else ""
        header = f"cdef {inline}{result} {node.name}({arguments}) {errors} nogil"
        self.replace_line(decorator.lineno, "")
        self.edits.append(_Edit(_start(node), _end(node.returns), header))
        for statement in node.body:
            self.body(statement, in_kernel=True)
            for inner in ast.walk(statement):
                if is_procedure and isinstance(inner, ast.Return):
                    self.replace(inner, "return 0")
        return header

    def body(self, node: ast.AST, in_kernel: bool = False) -> None:
        """Makes every number 64 bits wide, which C's literals and `long` are not."""
        closing: tuple[Place, str] | None = None
        match node:
            case ast.JoinedStr():
                return
            case ast.Constant(int(value)) if not isinstance(value, bool):
                self.replace(node, f"{value}LL" if value < 2**63 else f"(<long long>{value}ULL)")
            case ast.arg(_, ast.Name(kind) as name) | ast.AnnAssign(_, ast.Name(kind) as name):
                self.replace(name, ANNOTATIONS.get(kind, kind))
            case ast.FunctionDef(returns=ast.Constant(str(kind)) as quoted):
                self.replace(quoted, kind)
            case ast.With([ast.withitem(ast.Name("nogil" | "gil" as lock))]):
                in_kernel = lock == "nogil"
            case ast.Call(ast.Name(kind) as name, [_]) if in_kernel and kind in C_TYPES:
                self.replace(name, f"(<{C_TYPES[kind]}>")
                closing = _end(node), ")"
            case ast.Compare() | ast.Constant(bool()) if in_kernel:  # else inferred as objects
                self.insert(_start(node), "(<bint>(")
                closing = _end(node), "))"
            case ast.BinOp(left, ast.LShift()) if in_kernel and not isinstance(left, ast.Constant):
                # C would shift a truth value or a narrow item in 32 bits.
                self.insert(_start(left), "(0LL + (")
                self.body(left, in_kernel)
                self.insert(_end(left), "))")
                self.body(node.right, in_kernel)
                return
        for child in ast.iter_child_nodes(node):
            self.body(child, in_kernel)
        if closing:
            self.insert(*closing)

    def c_type(self, annotation: ast.expr) -> str:
        match annotation:
            case ast.Name(name) | ast.Constant(str(name)):
                return "object" if name.endswith("Array") else C_TYPES.get(name, name)
            case ast.Subscript(ast.Name("tuple"), ast.Tuple(items)):
                return f"({', '.join(map(self.c_type, items))})"
        return "object"

    def replace(self, node: ast.expr | ast.stmt, text: str) -> None:
        self.edits.append(_Edit(_start(node), _end(node), text))

    def insert(self, place: Place, text: str) -> None:
        self.edits.append(_Edit(place, place, text))

    def replace_line(self, line: int, text: str) -> None:
        self.edits.append(_Edit((line, 0), (line, len(self.lines[line - 1])), text))

    def apply_edits(self) -> None:
        """From the end, so that places stay true. Insertions at one place keep their order."""
        self.edits.sort(key=lambda edit: (edit.start, edit.end))
        for (first, start), (last, stop), text in reversed(self.edits):
            joined = self.lines[first - 1][:start] + text.encode() + self.lines[last - 1][stop:]
            self.lines[first - 1 : last] = [joined] + [b""] * (last - first)

    def error(self, node: ast.stmt, message: str) -> BuildError:
        return BuildError(f"{self.module.path}:{node.lineno}: {message}")


def _start(node: ast.expr | ast.stmt) -> Place:
    return node.lineno, node.col_offset


def _end(node: ast.expr | ast.stmt) -> Place:
    assert node.end_lineno is not None and node.end_col_offset is not None
    return node.end_lineno, node.end_col_offset
