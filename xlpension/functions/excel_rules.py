"""Refuses a declaration that Excel or VBA would choke on, long before a user meets a compile error."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from xlpension.functions.declaration import Function

LONGEST_HELP = 255
MOST_ARGUMENTS = 29
_VBA_WORDS = """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl
    cdec cint circle clng close const csng cstr currency cvar cverr date debug decimal declare dim do doevents
    double each else elseif empty end enum eqv erase err error event exit false fix for friend function get
    global gosub goto if imp implements in input int integer is lbound len let like local lock long loop lset
    me mod name new next not nothing null on open option optional or paramarray preserve print private
    property pset public put raiseevent redim rem resume return rset scale seek select set sgn shared single
    spc static step stop string sub tab then to true type typeof ubound unlock until variant wend while with
    withevents write xor
"""
# The wrappers use these names themselves, so an argument would hide them.
_WRAPPER_WORDS = "checkedcells failed refusedcall thisworkbook xlpensionreason xlpy"
RESERVED = frozenset(f"{_VBA_WORDS} {_WRAPPER_WORDS}".split())


def problems(functions: Sequence[Function]) -> Iterator[str]:
    for name, count in Counter(function.name for function in functions).items():
        if count > 1:
            yield f"{name} is declared {count} times"
    for function in functions:
        yield from (f"{function.name}: {problem}" for problem in _problems_of(function))


def _problems_of(function: Function) -> Iterator[str]:
    if not re.fullmatch(r"WK_[A-Z0-9_]+", function.name):
        yield "a name is WK_ followed by capitals, so that it cannot be taken for a cell"
    if len(function.arguments) > MOST_ARGUMENTS:
        yield f"more than {MOST_ARGUMENTS} arguments"
    for text in (function.help, *(argument.help for argument in function.arguments)):
        if not 0 < len(text) <= LONGEST_HELP:
            yield f"help must have 1 to {LONGEST_HELP} characters: {text!r}"
        if text.encode("cp1252", "replace").decode("cp1252") != text:
            yield f"VBA cannot store a character in {text!r}"
    names = [argument.name.lower() for argument in function.arguments]
    for name in names:
        if name in RESERVED or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
            yield f"VBA does not allow the argument name {name}"
        if name == "caller":
            yield "xlwings reserves the argument name caller"
    if len(set(names)) < len(names):
        yield "VBA ignores case, so two arguments have the same name"
    optional = [argument.optional for argument in function.arguments]
    if optional != sorted(optional):
        yield "a required argument follows an optional one"
