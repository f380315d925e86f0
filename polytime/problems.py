"""The names of the problems. The command line needs them before it imports numpy."""

from typing import Literal

ProblemName = Literal["path", "cycle", "cover", "trail", "hamiltonian-path", "hamiltonian-cycle"]

PATHS: tuple[ProblemName, ...] = ("path", "hamiltonian-path")
TOURS: tuple[ProblemName, ...] = (*PATHS, "cycle", "hamiltonian-cycle")
PROBLEMS: tuple[ProblemName, ...] = (*TOURS, "cover", "trail")
