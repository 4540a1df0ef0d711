"""The public Python names. `python -m tests.harness.python_names` prints them, to freeze a release."""

import ast
import importlib
import inspect
from pathlib import Path

import xlpension

_OTHER_MODULES = ("functions/declaration.py", "functions/catalogue.py", "functions/reference.py", "addin/shipped.py")


def python_names():
    """`module:name` for what each public module defines, and the members and arguments of what `xlpension` offers."""
    package = Path(xlpension.__file__).parent
    for path in sorted([*(package / "model").rglob("*.py"), *(package / each for each in _OTHER_MODULES)]):
        module = ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")
        if "._" not in module:
            yield from (f"{module}:{name}" for name in _defined(path) if not name.startswith("_"))
    for name in filter(lambda name: not name.startswith("_"), xlpension.__all__):
        offered = getattr(xlpension, name)
        yield f"xlpension:{name}"
        if inspect.isclass(offered) and not issubclass(offered, Exception):
            yield from (f"xlpension:{name}.{member}" for member in sorted(_members(offered)))
        yield from (f"xlpension:{name}({argument})" for argument in _arguments(offered))


def is_there(line):
    module, _, name = line.partition(":")
    name, _, argument = name.removesuffix(")").partition("(")
    name, _, member = name.partition(".")
    try:
        found = getattr(importlib.import_module(module), name)
    except (ImportError, AttributeError):
        return False
    return argument in _arguments(found) if argument else not member or member in _members(found)


def _defined(path):
    for node in ast.parse(path.read_bytes()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = getattr(node, "targets", None) or [node.target]
            yield from (each.id for target in targets for each in ast.walk(target) if isinstance(each, ast.Name))


def _members(kind):
    names = {*dir(kind), *(name for base in kind.__mro__ for name in inspect.get_annotations(base))}
    return {name for name in names if not name.startswith("_")}


def _arguments(offered):
    """One that may be given by position comes with that position too."""
    if not callable(offered) or (inspect.isclass(offered) and issubclass(offered, Exception)):
        return []
    parameters = list(inspect.signature(offered).parameters.values())
    by_position = [
        f"{at} {each.name}" for at, each in enumerate(parameters, 1) if each.kind <= each.POSITIONAL_OR_KEYWORD
    ]
    return [*(each.name for each in parameters), *by_position]


if __name__ == "__main__":
    print(*dict.fromkeys(python_names()), sep="\n")
