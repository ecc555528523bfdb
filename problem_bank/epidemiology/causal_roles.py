"""A causal diagram: the roles of its variables, and what to adjust for."""

from collections.abc import Sequence
from itertools import combinations

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Option, Sheet
from problem_bank.stories import Story
from solutions.epidemiology.causal_diagram import diagram
from solutions.epidemiology.causal_graph import CausalGraph
from solutions.epidemiology.causal_roles import METHOD, described, judged, roles
from solutions.fields import Data
from solutions.working import Working
from solutions.working.display import capital, listed

PIECES = {
    "fork": ["fork exposure", "fork outcome"],
    "second fork": ["second_fork exposure", "second_fork outcome"],
    "long fork": ["root link", "link exposure", "root outcome"],
    "chain": ["exposure mediator", "mediator outcome"],
    "long chain": ["exposure mediator", "mediator later_mediator", "later_mediator outcome"],
    "forked chain": ["fork exposure", "fork mediator", "exposure mediator", "mediator outcome"],
    "collider": ["exposure collider", "outcome collider"],
    "m": ["prompt exposure", "prompt marker", "risk_factor marker", "risk_factor outcome"],
    "prompt": ["prompt exposure"],
    "risk factor": ["risk_factor outcome"],
    "side effect": ["exposure side_effect"],
}
"""Parts of a diagram, as arrows between the keys of a scenario."""
CLASSIFIED = 3
CAUSAL = "A path is causal when every arrow on it points towards the outcome, and only then."
BLOCKED = "A path is blocked by adjusting for a non-collider on it, or by leaving a collider and its effects alone."


def draw(rng: Draws, story: Story) -> Data:
    """A diagram of three or four pieces. A cause that is no effect of anything may be unmeasured."""
    pieces = rng.sample([*PIECES, "fork", "chain", "collider"], rng.integer(3, 4))
    if "long chain" in pieces:
        pieces = [piece for piece in pieces if piece != "chain"]
    direct = ["exposure outcome"] * (not any("chain" in piece for piece in pieces) or rng.chance(0.7))
    arrows = [arrow.split() for arrow in dict.fromkeys([*direct, *(a for piece in pieces for a in PIECES[piece])])]
    keys = [
        key for key in dict.fromkeys(key for arrow in arrows for key in arrow) if key not in ("exposure", "outcome")
    ]
    names = vars(story) | dict(zip(keys, rng.shuffled(story.letters), strict=False))
    hidden = [key for key in keys if key in ("second_fork", "root", "risk_factor") and rng.chance(0.4)][:1]
    measured = [names[key] for key in keys if key not in hidden]
    return {
        "cause": [names[cause] for cause, _ in arrows],
        "effect": [names[effect] for _, effect in arrows],
        "exposure": story.exposure,
        "outcome": story.outcome,
        **({"unmeasured": [names[key] for key in hidden]} if hidden else {}),
        "adjusted": rng.sample(measured, rng.integer(1, 3)),
        "classify": [names[key] for key in rng.sample(keys, CLASSIFIED)],
    }


def accept(w: Working) -> bool:
    """No variable asked about has a role that could be argued over, and the proposed analysis has at most one fault."""
    graph: CausalGraph = w["graph"]
    plain = all(len(_defensible(graph, name)) == 1 for name in w["variable"]) and len(graph.faults(w["adjusted"])) <= 1
    return plain and 4 <= len(graph.others) <= 6 and len(graph.paths) >= 3 and len(set(w["role"])) > 1


def _defensible(graph: CausalGraph, name: str) -> list[str]:
    """Some books keep the word confounder for the common cause at the top of a back-door path."""
    found = roles(graph, name)
    places = [(path, path.index(name)) for path in graph.back_doors if name in path]
    at_top = any(graph.points(name, path[i - 1]) and graph.points(name, path[i + 1]) for path, i in places)
    return [*found, "none"] if found == ["confounder"] and not at_top else found


def write(q: Sheet) -> None:
    w, graph = q.w, q.w["graph"]
    effect = f"the total effect of {graph.exposure} on {graph.outcome}"
    rng = Draws(repr(graph.arrows))
    q.say(q.story.study, f"The aim is to estimate {effect}. Take the diagram as correct and complete.")
    q.show(diagram(graph, w["unmeasured"] or []))
    options = {
        "confounder": "It is a confounder.",
        "mediator": "It is a mediator.",
        "collider": "It is a collider.",
        "none": "It is not a confounder, a mediator or a collider.",
    }
    for number, name in enumerate(w["variable"][:6], 1):
        shown = {role: text for role, text in options.items() if role not in _defensible(graph, name)[1:]}
        q.conclude(f"role_{number}", 1, f"What is the role of {name}?", shown)
    if len(graph.paths) > 1:
        _path(q, graph, rng)
    _adjustment(q, graph, rng)
    if w["adjusted"]:
        _proposal(q, graph)


def _path(q: Sheet, graph: CausalGraph, rng: Draws) -> None:
    """The path is named without its arrows, which would show the roles that other parts ask for."""
    path = rng.choice([path for path in graph.paths if len(path) > 2])
    measured = [name for name in graph.others if name not in (q.w["unmeasured"] or [])]
    on_path = [name for name in measured if name in path]
    adjusted = rng.sample(on_path if rng.chance(0.6) else measured, 1)
    truth = graph.is_causal(path), not graph.blockers(path, adjusted)
    options = []
    for causal in (True, False):
        for is_open in (True, False):
            text = f"It is {'causal' if causal else 'non-causal'}, and it is {'open' if is_open else 'blocked'}."
            if (causal, is_open) == truth:
                mistake, reason = None, f"The path is {described(graph, path, adjusted)}."
            elif causal != truth[0]:
                mistake, reason = "direction_misread", CAUSAL
            else:
                mistake, reason = "blocking_misread", BLOCKED
            options.append(Option(text, reason, mistake is None, mistake=mistake))
    route = f"from {graph.exposure} to {graph.outcome} by way of {', then '.join(path[1:-1])}"
    fixed = f"the only variable held fixed is {adjusted[0]}" if adjusted else "no variable is held fixed"
    q.offer("path", 2, f"Find the path {route}. What is true of it when {fixed}?", options)


def _adjustment(q: Sheet, graph: CausalGraph, rng: Draws) -> None:
    """The wrong sets are of about the right size, with varied faults. The right one may have a harmless extra member.

    The set that the next part asks about is not offered if that can be helped, as each would give the other away.
    """
    proposed = set(q.w["adjusted"] or [None])
    measured = [name for name in graph.others if name not in (q.w["unmeasured"] or [])]
    sets = q.w["adjustment_sets"]
    right = rng.choice(sets) if sets else None
    if right is not None and (rng.chance(0.4) or set(right) == proposed):
        larger = ([*right, name] for name in rng.shuffled(measured) if name not in right)
        right = next((names for names in larger if set(names) != proposed and not graph.faults(names)), right)
    sizes = range(max(len(right or []), 2) + 1)
    candidates = rng.shuffled(names for size in sizes for names in combinations(measured, size))
    faulty = [(names, faults) for names in candidates if set(names) != proposed and (faults := graph.faults(names))]
    by_kind = {tuple(faults): names for names, faults in faulty}
    varied = [by_kind[kind] for kind in sorted(by_kind, key=len)]
    wrong = list(dict.fromkeys([*varied, *(names for names, _ in faulty)]))[: 3 if sets else 4]
    options = [
        Option(_set_text(names), judged(graph, names), False, mistake=f"path_{next(iter(graph.faults(names)))}")
        for names in wrong
    ]
    if right is not None:
        reason = f"With {listed(right) or 'nothing'} adjusted for, the causal paths are open and no others are."
        options.append(Option(_set_text(right), reason, True))
    reason = "Every non-causal path can be kept blocked without any unmeasured variable."
    reason = reason if sets else "Whichever measured variables are chosen, some bias remains."
    options.append(
        Option("No set of the measured variables is enough.", reason, not sets, mistake="gave_up" if sets else None)
    )
    q.offer("adjustment", 3, "Which of these adjustments gives an unbiased estimate of the total effect?", options)


def _set_text(names: Sequence[str]) -> str:
    return f"{capital(listed(names))}{' alone' * (len(names) == 1)}." if names else "No adjustment at all."


def _proposal(q: Sheet, graph: CausalGraph) -> None:
    exposure, outcome = graph.exposure, graph.outcome
    outcomes = {
        "unbiased": f"It estimates the whole effect of {exposure} on {outcome}, without bias.",
        "confounded": f"It is biased, as a cause shared by {exposure} and {outcome} is not dealt with.",
        "blocked": f"It leaves out some or all of the effect of {exposure} on {outcome}.",
        "opened": f"The adjustment itself creates a false link between {exposure} and {outcome}.",
    }
    also_true = list(graph.faults(q.w["adjusted"]))[1:]
    q.conclude(
        "proposal",
        2,
        f"A colleague's analysis adjusts for {listed(q.w['adjusted'])}, and nothing else. What is the result?",
        {key: text for key, text in outcomes.items() if key not in also_true},
    )


TYPE = QuestionType(METHOD, "causal_diagrams", draw, write, accept)
