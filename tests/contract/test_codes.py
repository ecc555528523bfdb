"""What a code means, pinned over hundreds of seeds. A pin that is already recorded is never rewritten."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

import tutor

PINS = Path(__file__).parent / "pins"
SEEDS_A_DIGEST = 5
STYLES = {"codes": ("", 300, 80), "exam": (":exam", 60, 20)}
"""By folder: what a code ends in, and how many seeds are pinned of a numeric type and of a symbolic one."""


def answer(part):
    return [(r.id, r.marks, r.answer) for r in part.results] if part.ask.results else "" if part.points else part.answer


def meaning(q):
    """All that may never change. Wording may, so an option is known by what it stands for, and prose is left out."""
    parts = [(p.id, p.label, p.kind, p.marks, answer(p), [(o.outcome, o.mistake) for o in p.options]) for p in q.parts]
    return q.data, parts


def digest(name, first, ending):
    meanings = [meaning(tutor.question(f"{name}:{seed}{ending}")) for seed in range(first, first + SEEDS_A_DIGEST)]
    return sha256(json.dumps(meanings, sort_keys=True).encode()).hexdigest()[:8]


@pytest.mark.parametrize("folder", STYLES)
def test_codes_keep_their_data_parts_and_answers(name, folder, symbolic, sweep, request):
    ending, *seeds = STYLES[folder]
    pin, firsts = PINS / folder / f"{name}.txt", range(0, seeds[symbolic], SEEDS_A_DIGEST)
    if request.config.getoption("--write-pins") and not pin.exists():
        pin.write_text(" ".join(digest(name, first, ending) for first in firsts) + "\n", encoding="utf-8")
    pinned = dict(zip(firsts, pin.read_text(encoding="utf-8").split(), strict=True))
    tried = firsts if sweep else firsts[2 : 3 if symbolic or ending else 6]
    assert [first for first in tried if digest(name, first, ending) != pinned[first]] == []
