"""What an equality teaches the table about its left side."""

from __future__ import annotations

import re
from dataclasses import replace

from symfuzz.manuscript.readings import ZERO, filled, is_printed
from symfuzz.manuscript.relations import differ
from symfuzz.manuscript.symbols import (
    UNKNOWN,
    Meaning,
    Table,
    can_evaluate,
    family_of,
    free_names,
    is_generic,
    is_tuple,
    parts_of,
)
from symfuzz.notation import tree
from symfuzz.notation.tree import Node, literal


def learn(table: Table, head: Node, bodies: list[Node], last: Meaning, is_refuted: bool) -> None:
    """`bodies` are the later sides. `last` is the last of them, with its place and its conditions."""
    name = {
        "name": head.text,
        "call": f"{head.text}(",
        "index": f"{head.args[0].text if head.args else ''}[",
    }.get(head.kind)
    if name == "alpha":
        table.level = last if literal(last.node) is not None else None
    if name in (None, "alpha", f"{UNKNOWN}(") or name not in free_names(head) or table.noted(name):
        return
    if is_refuted:
        table.values.pop(name, None)
        if head.kind == "name" and not is_printed(last.node):
            table.formulas[name] = replace(last, node=tree.call(UNKNOWN))
        return
    usable = [x for x in bodies if can_evaluate(x, table) and not _rests_on(x, name, table)]
    exact = [x for x in usable if not is_printed(x)]
    if head.kind == "name":
        if not usable:  # whatever it is now, it may no longer be what it was
            table.values.pop(name, None)
            if name in table.formulas and not is_generic(table.formulas[name].node):
                table.formulas[name] = replace(last, node=tree.call(UNKNOWN))
        _name(table, name, exact, last)
    elif exact and (head.kind == "index" or name not in table.formulas or table.are_variables(head.args)):
        parameters = _parameters(head.args[1:] if head.kind == "index" else head.args, exact[0])
        if parameters is not None:
            domain = tuple(x for x in last.domain if set(free_names(x)) & set(parameters))
            body = _through_parameters(exact[0], parameters, table) if head.kind == "call" else exact[0]
            table.define(name, replace(last, node=body, parameters=parameters, domain=domain), is_value=False)
            if body != exact[0]:  # those names may also be meant to stay fixed
                table.former[name] = replace(table.formulas[name], node=exact[0])
            if head.kind == "index" and table.is_fuzzy(exact[0]):
                table.generic.add(head.args[0].text)


def _through_parameters(body: Node, parameters: tuple[str, ...], table: Table) -> Node:
    """With each defined name written out that varies with a parameter, as Q = DT does in C(T)."""
    outside = replace(table, formulas={k: x for k, x in table.formulas.items() if k not in parameters})
    for name, meaning in reversed(outside.closure([body])[0].items()):
        if meaning.parameters is None and outside.closure([meaning.node])[1].intersection(parameters):
            body = filled(body, [tree.name(name)], [meaning.node])
    return body


def _rests_on(body: Node, name: str, table: Table) -> bool:
    used, open_ = table.closure([body])
    return name in {*free_names(body), *used, *open_}


def _name(table: Table, name: str, exact: list[Node], last: Meaning) -> None:
    function, old = table.formulas.get(f"{name}("), table.values.get(name)
    symbolic = [x for x in exact if any(free_names(x))]
    if function and function.block != last.block and any(x.kind != "call" for x in symbolic):
        table.forget(f"{name}(")  # R = … in a later section is about another R(t)
    for corner in parts_of(last.node) if is_generic(last.node) else ():
        if (tie := table.formulas.get(corner.text)) and tie.block != last.block:  # a special case has ended
            table.remark(tree.relation(corner, "==", table.formulas.pop(corner.text).node))
    symbolic.sort(key=lambda x: any(other.endswith("[") for other in table.closure([x])[1]))
    if exact:
        is_value = not symbolic and not is_printed(last.node)
        table.define(name, replace(last, node=(symbolic or exact)[0]), is_value)
    if is_printed(last.node) and is_tuple(last.node):
        general = table.formulas.get(name)
        corners = [x.text for x in parts_of(general.node)] if general and is_generic(general.node) else []
        for part in [x for x in table.values if x in corners or family_of(x) == f"{name}["]:
            if not is_tuple(table.values[part].node):
                del table.values[part]
    if is_printed(last.node):
        constant = table.formulas.get(name) if exact and not symbolic else None
        table.define(name, last, is_value=True)
        table.formulas.update({name: constant} if constant else {})
        if old and not exact and name in table.formulas and differ(old.node, last.node):
            table.contested.add(name)
        _items(table, name, last)


def _items(table: Table, name: str, given: Meaning) -> None:
    """If p_j is <a_j, b_j>, then a value of p_1 gives those of a_1 and b_1."""
    family = table.formulas.get(family_of(name)) if name not in table.formulas else None
    if family and (family.node.text, len(family.node.args)) == (given.node.text, len(given.node.args)):
        index = re.sub(r"\D", "", name)
        for part, item in zip(family.node.args, given.node.args, strict=True):
            if part.kind == "index" and part.args[0].text.isalpha():
                table.define(part.args[0].text + index, replace(given, node=item), is_value=True)


def _parameters(arguments: tuple[Node, ...], body: Node) -> tuple[str, ...] | None:
    """A function is known only if its body speaks of its arguments themselves, and not of their parts."""
    if not all(arg.kind == "name" or (arg == ZERO and k) for k, arg in enumerate(arguments)):
        return None
    names = [arg.text if arg.kind == "name" else f"origin{k}" for k, arg in enumerate(arguments)]
    speaks = all(arg in body.walk() for arg in arguments if arg.kind == "name")
    return tuple(names) if speaks and len(set(names)) == len(names) else None
