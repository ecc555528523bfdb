"""Draw a causal diagram from words, trace its paths, and choose and criticise an adjustment."""

from collections.abc import Sequence

from problem_bank.draws import Draws
from problem_bank.exam.sheet import ExamSheet, Point
from solutions.blocks import Items
from solutions.epidemiology.causal_diagram import diagram
from solutions.epidemiology.causal_graph import CausalGraph, Path
from solutions.epidemiology.causal_roles import ROLES, VERDICTS, paths_by_role, roles
from solutions.working.display import capital, listed

MOST_PATHS_ASKED = 15


def write(q: ExamSheet) -> None:
    graph: CausalGraph = q.w["graph"]
    unmeasured, names = q.w["unmeasured"] or [], q.w["variable"][:6]
    effects = {name: sorted(b for a, b in graph.arrows if a == name) for name in sorted(graph.variables, key=str.lower)}
    q.stem.clear()
    q.say(
        q.story.setting,
        f"The aim is to estimate the total effect of {graph.exposure} on {graph.outcome}.",
        "Take these to be the only direct effects, and assume that no common cause has been left out.",
    )
    q.show(Items([f"{capital(name)} can affect {listed(targets)}." for name, targets in effects.items() if targets]))
    q.say(f"Everything can be measured{f' except {listed(unmeasured)}' * bool(unmeasured)}.")
    q.sketch("diagram", "Draw the causal diagram.", diagram(graph, unmeasured), *_features(graph))
    if len(graph.paths) <= MOST_PATHS_ASKED:
        _paths(q, graph)
    q.comment(
        "roles_comment",
        f"For {'each of ' * (len(names) > 1)}{listed(names)}, say whether it is a confounder, a mediator, a collider "
        "or none of these. Justify each answer from your diagram.",
        *(_role(graph, name) for name in names),
    )
    _adjustment(q, graph)
    if q.w["adjusted"]:
        _proposal(q, graph, _proposed(q, graph))


def _features(graph: CausalGraph) -> list[str]:
    at_exposure = [arrow for arrow in graph.arrows if graph.exposure in arrow]
    groups = {
        f"These arrows at {graph.exposure}, and no more": at_exposure,
        "These other arrows, and no more": [arrow for arrow in graph.arrows if arrow not in at_exposure],
    }
    return [f"{which}: {_written(graph, arrows)}." for which, arrows in groups.items() if arrows]


def _written(graph: CausalGraph, paths: Sequence[Path]) -> str:
    return "; ".join(map(graph.written, paths)) or "there are none"


def _paths(q: ExamSheet, graph: CausalGraph) -> None:
    causal = [path for path in graph.paths if graph.is_causal(path)]
    others = [path for path in graph.paths if path not in causal]
    points = [Point(f"All the causal paths: {_written(graph, causal)}.", *_listing(graph, "causal", causal))]
    points += [Point(f"All the other paths: {_written(graph, others)}.", *_listing(graph, "other", others))]
    if others:
        states = "; ".join(f"the path through {listed(path[1:-1])} is {_state(graph, path)}" for path in others)
        points += [Point(f"Open or blocked: {states}.", f"Of these, {states}.")]
    q.comment(
        "paths_comment",
        f"List the causal paths from {graph.exposure} to {graph.outcome}, and then any other paths between them. Say "
        "whether each of the others is open or blocked when nothing is adjusted for, and why.",
        *points,
    )


def _listing(graph: CausalGraph, kind: str, paths: Sequence[Path]) -> list[str | Items]:
    return [f"The {kind} paths:", Items(list(map(graph.written, paths)))] if paths else [f"There are no {kind} paths."]


def _state(graph: CausalGraph, path: Path) -> str:
    colliders = graph.colliders(path)
    return f"blocked, as two arrowheads meet at {colliders[0]}" if colliders else "open, as it has no collider"


def _role(graph: CausalGraph, name: str) -> Point:
    examples = paths_by_role(graph, name)
    if not examples["none"]:
        reasons = [f"no path from exposure to outcome goes through it, so {ROLES['none'].then}"]
    else:
        reasons = [
            f"{ROLES[role].when} ({graph.written(examples[role][0])}), so {ROLES[role].then}"
            for role in roles(graph, name)
        ]
    finding = "; also, ".join(reasons)
    return Point(f"{capital(name)}, with the reason: {finding}.", f"As for {name}, {finding}.")


def _adjustment(q: ExamSheet, graph: CausalGraph) -> None:
    sets, doors = q.w["adjustment_sets"], _written(graph, graph.back_doors[:MOST_PATHS_ASKED])
    choice, reason = {
        "nothing": ("adjust for nothing", "no non-causal path is open, so there is no confounding to remove"),
        "adjust": (
            f"adjust for {'; or for '.join(map(listed, sets))}",
            "this blocks every open back-door path, opens no other path, and leaves the causal paths open",
        ),
        "impossible": (
            "no set of the measured variables is enough",
            f"the open back-door paths ({doors}) cannot all be blocked, with no other opened, by what can be measured",
        ),
    }[q.value("adjustment")]
    q.comment(
        "adjustment_comment",
        "What, if anything, must be adjusted for to estimate the total effect? Give a set with no variable to spare, "
        "or say that no set can remove the bias. Explain your answer.",
        Point(f"Choice: {choice}.", f"{capital(choice)}."),
        Point(f"Reason: {reason}.", f"The reason is that {reason}."),
    )


def _proposed(q: ExamSheet, graph: CausalGraph) -> list[str]:
    """A set that would answer the part before gains or loses a variable."""
    adjusted: list[str] = q.w["adjusted"]
    if set(adjusted) not in map(set, q.w["adjustment_sets"]):
        return sorted(adjusted)
    spare = [name for name in graph.others if name not in (*adjusted, *(q.w["unmeasured"] or []))]
    return sorted([*adjusted, Draws(repr(graph.arrows)).choice(spare)] if spare else adjusted[1:])


def _proposal(q: ExamSheet, graph: CausalGraph, adjusted: list[str]) -> None:
    effects = _blocked_paths(graph, adjusted)
    if faults := graph.faults(adjusted):
        first = "; ".join([*effects, *faults.values()])
        second = f"it does not give the total effect: {listed([VERDICTS[kind].then for kind in faults])}"
    else:
        first = "; ".join([*effects, "no non-causal path is left open"])
        second = "it gives the total effect, as every causal path is left open"
    q.comment(
        "proposal_comment",
        f"A colleague's analysis adjusts for {f'{listed(adjusted)}, and nothing else' if adjusted else 'nothing'}. "
        "Explain what this does to the paths, and so to the estimate.",
        Point(f"The paths: {first}.", f"{capital(first)}."),
        Point(f"The estimate: {second}.", f"So {second}."),
    )


def _blocked_paths(graph: CausalGraph, adjusted: list[str]) -> list[str]:
    """The non-causal paths that an adjustment closes, or opens and closes again."""
    effects = []
    for path in graph.paths:
        blockers, colliders = graph.blockers(path, adjusted), graph.colliders(path)
        if graph.is_causal(path) or not blockers or set(blockers) & set(colliders):
            continue
        closing, written = f"adjusting for {listed(blockers)}", graph.written(path)
        if colliders:
            opening = [x for x in adjusted if any(x in (name, *graph.effects(name)) for name in colliders)]
            opens = f"adjusting for {listed(opening)}{', a collider,' * (opening == colliders[:1])} opens {written}"
            effects.append(f"{opens}, but {closing} blocks it again")
        else:
            effects.append(f"{closing} blocks the back-door path {written}")
    return effects if len(graph.paths) <= MOST_PATHS_ASKED else []
