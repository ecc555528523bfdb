"""Confounders, mediators and colliders in a causal diagram, and what to adjust for."""

from collections.abc import Sequence
from functools import partial

from solutions.blocks import Block, Items, Text
from solutions.epidemiology.causal_diagram import diagram
from solutions.epidemiology.causal_graph import CausalGraph, Path
from solutions.errors import DataError, did_you_mean
from solutions.working import Field, Method, Outcome, Working, call
from solutions.working.display import MOST_ROWS, counted, listed

FIELDS = (
    Field("cause", "label", "the variable at the tail of each arrow", "column", synonyms=("from", "source", "parent")),
    Field("effect", "label", "the variable at the head of each arrow", "column", synonyms=("to", "target", "child")),
    Field("exposure", "label", "the variable whose effect is wanted"),
    Field("outcome", "label", "the variable that it may affect"),
    Field("unmeasured", "label", "variables that cannot be adjusted for", "column", optional=True, table="unmeasured"),
    Field("adjusted", "label", "variables that an analysis adjusts for", "column", optional=True, table="adjusted"),
    Field("classify", "label", "variables whose roles are wanted, if not all", "column", optional=True, table="roles"),
)
ROLES = {
    "confounder": Outcome("it lies on an open back-door path and is no effect of the exposure", "it is a confounder"),
    "mediator": Outcome("the arrows lead from the exposure through it to the outcome", "it is a mediator"),
    "collider": Outcome("two arrowheads meet at it on a path between exposure and outcome", "it is a collider"),
    "none": Outcome(
        "it is on no causal or open back-door path, and no path collides at it",
        "it is not a confounder, a mediator or a collider",
    ),
}
NEEDS = {
    "nothing": Outcome("no back-door path is open", "no adjustment is needed"),
    "adjust": Outcome("measured variables can block every open back-door path", "adjustment can give the total effect"),
    "impossible": Outcome("measured variables cannot block every non-causal path", "no adjustment is enough"),
}
VERDICTS = {
    "unbiased": Outcome("every causal path is open and every other is blocked", "it estimates the total effect"),
    "confounded": Outcome("a back-door path is left open", "the estimate is still confounded"),
    "blocked": Outcome("the analysis holds fixed a mediator, or an effect of one", "it misses some of the effect"),
    "opened": Outcome("the analysis holds fixed a collider, or an effect of one or of the outcome", "it creates bias"),
}


def solve(w: Working) -> None:
    graph = _checked_graph(w)
    unmeasured = w["unmeasured"] or []
    w.summary = f"{counted(len(graph.variables), 'variable')}, {counted(len(graph.arrows), 'arrow')}"
    w.show(f"The aim is the total effect of {graph.exposure} on {graph.outcome}.", lambda: diagram(graph, unmeasured))
    w.constant("graph", graph)
    w.constant("variable", w["classify"] or graph.others)
    w.constant("role", [roles(graph, name)[0] for name in w["variable"]])
    w.constant("paths", [list(path) for path in graph.paths])
    w.constant("adjustment_sets", graph.minimal_sets([name for name in graph.others if name not in unmeasured]))

    for i, name in enumerate(w["variable"]):
        w.decide(f"role_{i + 1}", call(partial(_item, i), "role"), f"the role of {name}", ROLES)
        w.why(f"Trace the paths from exposure to outcome that go through {name}, and see which way the arrows point.")
        w.print_as(partial(_role_lines, graph, name))

    w.decide("adjustment", _need, "whether to adjust", NEEDS)
    w.why(
        "List every path from exposure to outcome. To estimate the total effect, leave the causal paths open and block "
        "all the others. A back-door path is one that starts with an arrow into the exposure."
    )
    w.print_as(lambda: [_listing(graph, ()), Text(_advice(w["adjustment"], w["adjustment_sets"]))])
    if w["adjusted"]:
        w.decide("proposal", _verdict, f"the result of adjusting for {listed(w['adjusted'])}", VERDICTS)
        w.why(
            f"Go through the paths, adjusting for {listed(w['adjusted'])}. Adjusting for a collider, or for an effect "
            "of one, opens a path at that point. Adjusting for any other variable on a path blocks it."
        )
        w.print_as(lambda: [_listing(graph, w["adjusted"]), Text(judged(graph, w["adjusted"]))])


def roles(graph: CausalGraph, name: str) -> list[str]:
    """A role belongs to a path, so a variable can have several. The one that matters most comes first."""
    found = {
        "mediator": name in graph.mediators,
        "confounder": any(name in path for path in graph.back_doors) and name not in graph.effects(graph.exposure),
        "collider": any(name in graph.colliders(path) for path in graph.paths),
    }
    return [role for role, holds in found.items() if holds] or ["none"]


def paths_by_role(graph: CausalGraph, name: str) -> dict[str, list[Path]]:
    """The paths on which a variable has each role. Under `none` are all that go through it."""
    through = [path for path in graph.paths if name in path]
    return {
        "mediator": [path for path in through if graph.is_causal(path)],
        "confounder": [path for path in through if path in graph.back_doors],
        "collider": [path for path in through if name in graph.colliders(path)],
        "none": through,
    }


def described(graph: CausalGraph, path: Path, adjusted: Sequence[str]) -> str:
    """Whether a path is causal, and whether and why it is open."""
    back_door = graph.points(path[1], path[0])
    kind = "causal" if graph.is_causal(path) else "non-causal (a back door)" if back_door else "non-causal"
    colliders = graph.colliders(path)
    if blockers := graph.blockers(path, adjusted):
        cause = f"the collider, {blockers[0]}" if blockers[0] in colliders else f"adjusting for {blockers[0]}"
        return f"{kind}, and blocked by {cause}"
    return f"{kind}, and opened by the adjustment at {listed(colliders)}" if colliders else f"{kind}, and open"


def judged(graph: CausalGraph, adjusted: Sequence[str]) -> str:
    """A sentence on whether this adjustment gives the total effect."""
    if faults := graph.faults(adjusted):
        return f"That does not give the total effect: {'; and '.join(faults.values())}."
    return "That gives the total effect: it leaves every causal path open, and no other."


def _checked_graph(w: Working) -> CausalGraph:
    graph = CausalGraph(list(zip(w["cause"], w["effect"], strict=True)), w["exposure"], w["outcome"])
    for field in ("exposure", "outcome", "unmeasured", "adjusted", "classify"):
        single = field in ("exposure", "outcome")
        for row, name in enumerate([w[field]] if single else w[field] or []):
            if name not in graph.variables:
                cause = f"no arrow starts or ends at {name}.{did_you_mean(name, graph.variables)}"
                raise DataError(field, cause, None if single else row)
            if not single and (name not in graph.others or name in w[field][:row]):
                raise DataError(field, f"{name} is the exposure, the outcome or a repeat; leave it out", row)
    if graph.exposure == graph.outcome or graph.exposure in graph.effects(graph.outcome):
        raise DataError("outcome", "is the exposure, or a cause of it, so the exposure can have no effect on it")
    if both := [name for name in w["adjusted"] or [] if name in (w["unmeasured"] or [])]:
        raise DataError("adjusted", f"{both[0]} is not measured, so it cannot be adjusted for")
    return graph


def _item(position: int, items: Sequence[str]) -> str:
    return items[position]


def _need(adjustment_sets: list[list[str]]) -> str:
    return "impossible" if not adjustment_sets else "adjust" if adjustment_sets[0] else "nothing"


def _verdict(graph: CausalGraph, adjusted: list[str]) -> str:
    return next(iter(graph.faults(adjusted)), "unbiased")


def _role_lines(graph: CausalGraph, name: str) -> list[Block]:
    examples = paths_by_role(graph, name)
    if not examples["none"]:
        return [Text(f"No path from exposure to outcome goes through {name}, so {ROLES['none'].then}.")]
    blocks: list[Block] = []
    for role in roles(graph, name):
        lead = "On this path, however," if blocks else "Here"
        blocks += [
            Items([graph.written(examples[role][0])]),
            Text(f"{lead} {ROLES[role].when}, so {ROLES[role].then}."),
        ]
    return blocks


def _listing(graph: CausalGraph, adjusted: Sequence[str]) -> Block:
    lines = [f"{graph.written(path)}: {described(graph, path, adjusted)}." for path in graph.paths[:MOST_ROWS]]
    if len(graph.paths) > MOST_ROWS:
        lines.append(f"And {len(graph.paths) - MOST_ROWS} more.")
    return Items(lines) if lines else Text("No path joins the exposure to the outcome.")


def _advice(need: str, sets: Sequence[Sequence[str]]) -> str:
    sentence = f"Here {NEEDS[need].when}, so {NEEDS[need].then}."
    choices = "; or for ".join(map(listed, sets))
    return f"{sentence} It is enough to adjust for {choices}." if need == "adjust" else sentence


METHOD = Method(FIELDS, solve)
