"""A site against the installed package: the same question, marks, feedback and solution, to the character."""

import json
import os
from functools import partial

import pytest

import tutor
from problem_bank.catalogue import topics, type_names
from tutor.web.protocol import Engine

pytestmark = pytest.mark.browser
SEEDS = range(1, 1 + int(os.environ.get("TUTOR_SITE_SEEDS", "1")))


def sat(ask, q):
    """Each part gets a known mistake if it has one, and then the right answer or its solution."""
    reply = ask("drills.begin", what=[q.code], ems=30)
    seen = [reply["steps"]]

    def obey(name, **fields):
        nonlocal reply
        reply = ask("drills.obey", journal=reply["journal"], name=name, ems=30, **fields)
        seen.append(reply["steps"])
        return reply["stage"] != "over" and not any(e["event"] == "PartAsked" for e in reply["steps"][0]["events"])

    for position, part in enumerate(q.parts):
        is_open = all(obey("offer", text=text) for text in [*list(part.mistakes.values())[:1], part.answer])
        if is_open:
            obey("tick", points=[1]) if part.takes.by_hand else obey("solution")
        seen.append(ask("drills.working", journal=reply["journal"], part=position, ems=30))
    return seen


@pytest.mark.parametrize("half", [0, 1])
def test_every_type_in_both_styles(visit, site, tmp_path, half):
    student, engine = visit(site), Engine(tmp_path / "progress.sqlite3")
    student.open()

    def installed(do, **fields):
        return json.loads(engine.reply(json.dumps({"do": do, **fields})))["result"]

    names = [name for topic in topics()[half::2] for name in type_names(topic)]
    for code in [f"{name}:{seed}{style}" for name in names for seed in SEEDS for style in ("", ":exam")]:
        in_site, here = map(partial(sat, q=tutor.question(code)), (student.ask_engine, installed))
        assert in_site == here, code
