"""The built-ins that see their arguments as typed, most of them to bind a variable."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import span
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.substitution import rebuild, substitute
from symfuzz.errors import SymfuzzError, Unresolved
from symfuzz.fuzzy.calculus import limit_at, slope_at
from symfuzz.fuzzy.number import (
    Comparison,
    Fuzzy,
    Operand,
    numbers_in,
)
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.registry import BUILTINS, Builtin, Formula, coerce
from symfuzz.fuzzy.relations import slopes_of_ends
from symfuzz.fuzzy.shapes import cut_off, unspecified_function, unspecified_number
from symfuzz.fuzzy.spelling import spelled
from symfuzz.fuzzy.values import contents, leaves, syntax
from symfuzz.language.calls import (
    ALPHA,
    STRUCTURAL,
    Closure,
    check_once,
    fresh,
    function_of,
    invoke,
    named_in,
    owe_finite,
)
from symfuzz.language.reading import UNCOMPUTED, Reading
from symfuzz.language.sequences import variable_name, variable_names
from symfuzz.language.worksheet import Statement
from symfuzz.notation import spellings, tree
from symfuzz.notation.names import is_among
from symfuzz.notation.tree import Node
from symfuzz.programs.solution import Solution

if TYPE_CHECKING:
    from symfuzz.language.evaluator import Evaluator, Place

_NOT_REACHED = "the `{}` inside an argument is not the one bound here; pass a function instead"
_PASS_A_FUNCTION = "Pass a function instead, and call it."


def _arity(builtin: Builtin, node: Node) -> None:
    builtin.bind(list(node.args), {}, lambda value, _: value)


def _arguments(builtin: Builtin, node: Node) -> tuple[list[Node], dict[str, Node]]:
    """Those without a keyword and those with one, if the built-in takes them."""
    keywords: dict[str, Node] = {}
    for arg in (arg for arg in node.args if arg.kind == "keyword"):
        check_once(arg, keywords)
        keywords[arg.text] = arg
    args = [arg for arg in node.args if arg.kind != "keyword"]
    builtin.bind(args, keywords, lambda value, _: value)
    return args, keywords


def _over_range(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    """integral, root_of, last_level, min_over: a body, then a variable and two ends for each range."""
    _arity(builtin, node)
    if len(node.args) % 3 != 1 or len(node.args) < 4:
        raise SymfuzzError(
            f"`{builtin.name}` needs a variable and two ends for each range",
            f"Write {builtin.name}(f, x, from, to).",
        )
    is_open = spellings.BINDERS[builtin.name].range == "open"
    reading, names, rest, inside = evaluator.reading, {}, [], n.TRUE
    for index in range(1, len(node.args), 3):
        name = variable_name(evaluator, node.args[index], place)
        if name in names:
            raise SymfuzzError(f"`{name}` has two ranges", "Give each variable one.", node.args[index].span)
        siblings = {other.text for other in node.args[1::3]} - {name}
        for arg in node.args[index + 1 : index + 3]:
            if clash := siblings & place.statement.open_in(arg):
                cause = f"the ranges make a box, so an end cannot depend on `{min(clash)}`"
                raise SymfuzzError(cause, f"Put one `{builtin.name}` inside another.", arg.span)
        var = names[name] = fresh(evaluator, name)
        start, end = (evaluator.of_kind(arg, place, "Expr") for arg in node.args[index + 1 : index + 3])
        rest += [var, start, end]
        if is_open:
            ways = ((a, b) for a, b in ((start, end), (end, start)) if not reading.here.holds(n.le(b, a)))
            inside = n.either(*(span(var, a, b, False, False) for a, b in ways))
        else:  # the ends belong to the range, so the formula must not be simplified as if they did not
            inside = n.both(inside, span(var, start, end, True, True))
    if inside == n.FALSE and is_open:
        return n.ZERO
    checked = (*STRUCTURAL, "real", "cases") if is_open else STRUCTURAL
    owed_before = len(reading.obligations)
    with reading.binding(set(names.values()), checked, inside, uses_all=True) as owed:
        kind = "Number | Expr" if builtin.name == "integral" else "Expr"
        body = evaluator.of_kind(node.args[0], place.binding(names), kind)
        owe_finite(evaluator, [body], node)
    if not isinstance(body, Expr):
        return _cut_by_cut(evaluator, node, place, body, n.le(start, end))
    if is_open:  # to which single points are nothing
        owed = [obligation for obligation in owed if obligation.kind not in checked]
    for name in (name for name in names if Symbol(name) in n.symbols_of(body)):
        reading.doubts[node.span or place.statement.span] = _NOT_REACHED.format(name)
    # A choice is made only where its operands have values, which the claim owes already.
    real = [o.statement for o in reading.obligations[owed_before:] if o.kind == "real"]
    body = reading.with_domain(body, owed)
    with reading.under(n.both(*real) if n.contains(body, n.Choice) else n.TRUE):
        answer = invoke(evaluator, builtin, [body, *rest], {}, node, place)
    if builtin.name == "root_of":
        reading.owe(_has_a_case(answer), "domain", node.span)
    return answer


def _cut_by_cut(evaluator: Evaluator, node: Node, place: Place, body: Operand, forward: n.Condition) -> Any:
    """The integral of a fuzzy formula: its cuts are the integrals of the ends."""
    shapes = [part.shape for number in numbers_in(body) for part in number.parts() if part.shape is not None]
    if not isinstance(body, Fuzzy) or any(shape.height != 1 for shape in shapes):
        raise Unresolved("a fuzzy integrand must have height 1", span=node.span)
    if "alpha" in {node.args[1].text}.union(*map(place.statement.open_in, node.args)):
        raise Unresolved("a fuzzy integral cannot use the name `alpha`", "Use another name.", node.span)
    if not evaluator.reading.here.holds(forward):
        raise Unresolved("a fuzzy integral needs its lower end first", "Assume their order.", node.span)
    if own := [name for name in ("lower", "upper", "from_cuts") if place.statement.definition(name)]:
        raise Unresolved(f"a fuzzy integral needs the built-in `{own[0]}`", "Rename yours.", node.span)
    ends = (Node("call", end, (node.args[0], tree.name("alpha")), node.span) for end in ("lower", "upper"))
    integrals = tuple(replace(node, args=(end, *node.args[1:])) for end in ends)
    return evaluator.value(Node("call", "from_cuts", integrals, node.span), place)


def _has_a_case(value: Expr) -> n.Condition:
    if isinstance(value, n.Cases):
        return n.either(*value.args[1::2])
    return n.FALSE if n.undefined(value) else n.TRUE


def _subs(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    name, value = (
        variable_name(evaluator, node.args[1], place),
        evaluator.of_kind(node.args[2], place, "Number | Expr"),
    )
    outer = place.arguments.get(name, Symbol(name))
    found = evaluator.value(node.args[0], place.binding({name: value}))
    # An argument that was passed in may hold the variable too.
    if (
        place.arguments
        and isinstance(found, Expr)
        and isinstance(value, Expr)
        and outer not in n.symbols_of(value)
    ):
        if outer.is_Symbol and outer in n.symbols_of(found):
            raise SymfuzzError(
                f"`subs` cannot reach the `{name}` inside an argument",
                _PASS_A_FUNCTION,
            )
    return found


def _open_part(condition: n.Condition) -> n.Condition:
    """A weaker condition that holds all around each point at which this one does."""
    if not isinstance(condition, n.Relation):
        return rebuild(condition, _open_part)
    strict = n.is_strict(condition)
    return condition if strict and not n.contains(condition, n.Cases | n.Binder | n.Unspecified) else n.TRUE


def _diff(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    """The formula is read at the point, for what it needs; and around it, where less is assumed.

    Under `x >= 0`, the formula |x| is x, and yet it has no slope at 0.
    """
    _arity(builtin, node)
    reading, name = evaluator.reading, variable_name(evaluator, node.args[1], place)
    point, var = evaluator.of_kind(node.args[1], place, "Expr"), fresh(evaluator, name)
    if name not in place.arguments and name not in place.bound and place.statement.definition(name):
        inside = place.statement.open_in(node.args[0])
        if name not in inside and (shared := {s.name for s in n.symbols_of(point)} & inside):
            cause = f"`{name}` is defined by `{min(shared)}`, and this formula holds only that"
            raise SymfuzzError(cause, f"Divide the two derivatives by `{min(shared)}`.", node.span)
    at_point = place.binding({name: point}) if name in place.arguments else place
    owe_finite(evaluator, [point, evaluator.of_kind(node.args[0], at_point, "Number | Expr")], node)
    around = n.TRUE
    if point.is_Symbol:
        bearing = (c for c in reading.here.conditions if point in n.symbols_of(c))
        around = substitute(n.both(*map(_open_part, bearing)), {point: var})
    with reading.aside(var), reading.under(around):
        start = len(reading.obligations)
        body = evaluator.of_kind(node.args[0], place.binding({name: var}), "Number | Expr")
        owed, reading.obligations[start:] = reading.obligations[start:], []
        if isinstance(body, Expr):
            within = reading.with_domain(body, [o for o in owed if o.kind in ("real", "shape", "level")])
            body = reading.with_domain(body, [o for o in owed if o.kind == "real"])
        else:
            body = slopes_of_ends(reading.here, coerce(body, "Fuzzy"), var, point)
    if isinstance(body, Fuzzy):
        if place.arguments and name not in (place.statement.parameters or ()):
            raise Unresolved("a fuzzy derivative needs its variable among the function's parameters")
        return invoke(evaluator, BUILTINS["gh_difference"], [body, n.ZERO], {}, node, place)
    own = place.statement.parameters or ()
    passed = [place.arguments[p] for p in own if p != name and tree.name(p) in node.args[0].walk()]
    if name not in own and any(s.name == name for s in symbols_in(passed)):
        if var not in n.symbols_of(body):
            raise SymfuzzError(f"`diff` cannot reach the `{name}` inside an argument", _PASS_A_FUNCTION)
        reading.doubts[node.span or place.statement.span] = _NOT_REACHED.format(name)
    if n.undefined(body) or point in n.INFINITE or body in n.INFINITE:
        reading.owe(n.FALSE, "real", node.span)
        return sp.nan
    slope, known = slope_at(reading.here, body, var, point)
    if within != body and not reading.here.holds(domain_of(slope)):  # a kink may lie on the edge of a shape
        slope, known = slope_at(reading.here, within, var, point)
    reading.owe(known, UNCOMPUTED, node.span)
    with reading.under(known):
        # At the edge of an operation's domain there may be a slope from one side.
        has_edge = any(o.kind == "domain" and var in n.symbols_of(o.condition) for o in owed)
        reading.owe(domain_of(slope), UNCOMPUTED if has_edge else "derivative", node.span)
    return slope


def _limit(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    reading, name = evaluator.reading, variable_name(evaluator, node.args[1], place)
    point, var = evaluator.of_kind(node.args[2], place, "Expr"), fresh(evaluator, name)
    with reading.binding({var}, ()) as owed:
        body = evaluator.of_kind(node.args[0], place.binding({name: var}), "Expr")
    value, exists = limit_at(reading.here, reading.with_domain(body, owed), var, point)
    reading.owe(exists, UNCOMPUTED if any(map(reading.may_ask_too_much, owed)) else "diverges", node.span)
    return value


def _from_membership(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    name, reading = variable_name(evaluator, node.args[1], place), evaluator.reading
    var = fresh(evaluator, name)
    with reading.binding({var}, STRUCTURAL) as owed:
        body = evaluator.of_kind(node.args[0], place.binding({name: var}), "Expr")
    return invoke(evaluator, builtin, [reading.with_domain(body, owed), var], {}, node, place)


def _from_cuts(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    ends, keywords = _arguments(builtin, node)
    heights = {key: evaluator.of_kind(arg.args[0], place, "Expr") for key, arg in keywords.items()}
    var, reading = fresh(evaluator, "alpha"), evaluator.reading
    levels = n.both(n.lt(0, var), n.le(var, heights.get("height", 1)))

    def end(formula: Node) -> Closure | Formula:
        with reading.binding({var}, STRUCTURAL, levels) as owed:
            value = evaluator.value(formula, place.binding({"alpha": var}))
        if isinstance(value, Closure):
            return evaluator.value(formula, place)  # a function takes the level as its argument
        return Formula(reading.with_domain(coerce(value, "Expr"), owed), var)

    return invoke(evaluator, builtin, list(map(end, ends)), heights, node, place)


def _any_fuzzy(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    number = _unspecified(evaluator, builtin, node, place)
    if not node.args:
        return number
    height = evaluator.of_kind(node.args[0].args[0], place, "Expr")
    if not n.symbols_of(height).isdisjoint(evaluator.reading.bound):
        raise Unresolved("this is a different one for each height", "Give the height a name of its own.")
    evaluator.reading.heights[evaluator.reading.sites.get((*place.path, node.span), "")] = height
    return invoke(evaluator, Builtin(builtin.name, cut_off, "shape"), [number, height], {}, node, place)


def _unspecified(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    """It is known by the place where it is made. Its name is only for the reader, but no two share one."""
    _arguments(builtin, node)
    statement, stem = place.statement, "X" if builtin.name == "any_fuzzy" else "T"
    sites = evaluator.reading.sites
    if statement.family and statement.node is node:
        if evaluator.statement.definition(statement.text) not in (statement, None):
            raise Unresolved(
                f"two families are called `{statement.text}`", "Give one another name.", node.span
            )
        member = n.member(statement.text, *place.arguments.values())
        if not member.is_Symbol and stem == "X":
            evaluator.reading.unspecified[member.name] = builtin.name
            return unspecified_number(member)
    if not all(
        index.is_Integer for step in place.path for index in (step or ())[1:] if isinstance(index, Expr)
    ):
        raise Unresolved(
            "this is a different one for each index", "Define a family, as in X[j] = any_fuzzy()."
        )
    if statement.family and statement.node is node:
        name = member.name
    elif statement.kind != "definition" or statement.node is not node or statement.parameters is not None:
        name = f"{stem}_{len(sites) + 1}'"
    elif statement in (evaluator.statement, evaluator.statement.definition(statement.text)):
        name = statement.text
    else:
        name = f"{statement.text.rstrip(chr(39))}_line{statement.line}"
    site = (*place.path, node.span)
    if site not in sites and name in sites.values():
        raise Unresolved(f"two unspecified things are called `{name}`", "Give one another name.", node.span)
    name = sites.setdefault(site, name)
    evaluator.reading.unspecified[name] = builtin.name
    if name in evaluator.point:
        return evaluator.point[name]
    return unspecified_number(name) if stem == "X" else unspecified_function(name, builtin.name)


def _program(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    reading = evaluator.reading
    positional, named = _arguments(builtin, node)
    keywords = {key: arg.args[0] for key, arg in named.items()}
    positional += [keywords.pop("objective")] if not positional else []
    listed = variable_names(evaluator, keywords["over"], place)
    names = {name: fresh(evaluator, name, "decision") for name in listed}
    inner, start, faults = place.binding(names), len(reading.obligations), len(reading.faults)
    with reading.binding(set(names.values()), ()):
        typed = keywords.pop("constraints", None) or (positional[1] if positional[1:] else Node("list"))
        items = typed.args if typed.kind == "list" else (typed,)

        def read(c: Node) -> list[Any]:
            return _flat(
                evaluator.comparisons(c, inner) if c.kind == "relation" else evaluator.value(c, inner)
            )

        # Those that ask nothing of a fuzzy number come first, so that the others can use the signs they give.
        asks = {id(c) for c in items if _asks(c, place.statement)}
        known = {id(c): read(c) for c in items if id(c) not in asks}
        crisp = (c for part in known.values() for c in part if not any(numbers_in(c)))
        signs = (n.compare(c.left, c.operator, c.right) if isinstance(c, Comparison) else c for c in crisp)
        parts = (part for c in signs if isinstance(c, n.Condition) for part in n.conjuncts(c))
        bounds = n.both(*(c for c in parts if len(n.symbols_of(c) & set(names.values())) == 1))
        before_sides = len(reading.obligations)
        with reading.under(bounds):
            constraints = _flat([known[id(c)] if id(c) in known else read(c) for c in items])
        before_objective = len(reading.obligations)
        with reading.branch(bounds) if reading.here.possible(bounds) is False else reading.under(bounds):
            objective = evaluator.value(positional[0], inner)
        for k, o in enumerate(reading.obligations[before_sides:], before_sides):
            if (
                o.kind == "denominator"
                and o.condition.args
                and not n.symbols_of(o.condition) & {*names.values()}
            ):
                reading.obligations[k] = o.without(bounds)  # a proviso, and no constraint
        for_objective = reading.obligations[before_objective:]
        # Which side of which constraint needs these is not known, so their failing refutes nothing.
        for_sides = [replace(o, kind=UNCOMPUTED) for o in reading.obligations[before_sides:before_objective]]
        # From here on the bounds stay in force, so that each definition stays the quantity that it was.
        with reading.under(bounds):
            values = {
                key: evaluator.value(x, place if key == "rank" else inner) for key, x in keywords.items()
            }
        values |= {key: _flat(values[key]) for key in ("over", "integer") if key in values}
        if "rank" in values:
            function = function_of(evaluator, values["rank"], place)

            def rank(signs: n.Condition, number: Operand) -> Expr:
                before = len(reading.obligations)
                with reading.under(n.both(bounds, signs)):
                    found: Expr = coerce(evaluator.apply(function, [number], node, place), "Expr")
                for_objective.extend(reading.obligations[before:] if number is objective else ())
                is_a_side = any(number is side for side in leaves(constraints)) or number is not objective
                for_sides.extend(
                    replace(o, kind=UNCOMPUTED) for o in reading.obligations[before:] if is_a_side
                )
                return found

            values["rank"] = rank
        if ALPHA in named_in([objective, constraints]):
            reading.add(n.lt(0, ALPHA))
        solution = invoke(evaluator, builtin, [objective, constraints], values, node, place)
        owed = reading.obligations[start:]
        solution.keep_within(
            [obligation.statement for obligation in owed if obligation.kind != UNCOMPUTED],
            [fault.condition for fault in reading.faults[faults:] if fault.partial],
        )
        site = (*place.path, node.span)
        solution.identity = _identity(node, place, reading)
        solution.owed = {"objective": for_objective, "lhs": for_sides, "rhs": for_sides}
        reading.programs.append((site, solution))
        return solution


def _identity(program: Node, place: Place, reading: Reading) -> tuple[Any, ...]:
    """Two calls that are typed alike give one program, unless each may have made a number of its own."""

    def key(value: Any, may_be_tied: bool) -> Any:
        if isinstance(value, Fuzzy):
            parts = {part: k for k, part in enumerate(value.parts())}
            shared = (tuple(parts[x] for x in part.operands) for part in parts)
            return spelled(value), *shared, *(reading.labels.get(part) for part in parts if may_be_tied)
        if isinstance(value, Closure):
            seen = (pair for pair in value.bound if is_among(pair[0], value.function.open_names))
            return value.function, *((name, key(x, may_be_tied)) for name, x in seen)
        if isinstance(value, list) or contents(value):
            return syntax(value, lambda _: Node("name")), *(key(x, may_be_tied) for x in contents(value))
        return value.identity if isinstance(value, Solution) else value

    def inputs(node: Node, at: Place) -> Iterator[tuple[Any, ...]]:
        free = at.statement.open_in(node)
        for name, value in (*at.arguments.items(), *at.bound.items()):
            if is_among(name, free):
                yield name, key(value, "constrained" in at.statement.free_names)

    if any(other[: len(place.path)] == place.path for other in reading.sites):
        return (*place.path, program.span), *inputs(program, place)
    calls = (reading.calls[step] for step in place.path if step in reading.calls)
    return *((node, *inputs(node, at)) for node, at in calls), program.span, *inputs(program, place)


def _asks(node: Node, holder: Statement) -> bool:
    reached = (s.node for name in holder.open_in(node) if (s := holder.definition(name)))
    return any(
        x.kind == "call" and x.text != "each" and x.text != "sum"
        for root in (node, *reached)
        for x in root.walk()
    )


def _flat(value: Any) -> list[Any]:
    return [item for part in value for item in _flat(part)] if isinstance(value, list) else [value]


BINDERS: dict[str, Callable[[Evaluator, Builtin, Node, Place], Any]] = {
    **{name: _over_range for name, binder in spellings.BINDERS.items() if binder.range in ("open", "closed")},
    **dict.fromkeys(("any_effect", "any_weight"), _unspecified),
    "any_fuzzy": _any_fuzzy,
    **dict.fromkeys(("maximize", "minimize"), _program),
    **{
        "limit": _limit,
        "subs": _subs,
        "diff": _diff,
        "from_membership": _from_membership,
        "from_cuts": _from_cuts,
    },
}
