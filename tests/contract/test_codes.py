"""What a code means, pinned over hundreds of seeds. A pin that is already recorded is never rewritten."""

import json
from hashlib import sha256
from pathlib import Path

import tutor

PINS = Path(__file__).parent / "pins" / "codes"
SEEDS_A_DIGEST = 5
SEEDS, SYMBOLIC_SEEDS = 300, 80


def meaning(q):
    """All that may never change. Wording may, so an option is known by what it stands for, and prose is left out."""
    parts = [
        (p.id, p.label, p.kind, p.marks, "" if p.points else p.answer, [(o.outcome, o.mistake) for o in p.options])
        for p in q.parts
    ]
    return q.data, parts


def digest(name, first):
    meanings = [meaning(tutor.question(f"{name}:{seed}")) for seed in range(first, first + SEEDS_A_DIGEST)]
    return sha256(json.dumps(meanings, sort_keys=True).encode()).hexdigest()[:8]


def test_codes_keep_their_data_parts_and_answers(name, symbolic, sweep, request):
    pin, firsts = PINS / f"{name}.txt", range(0, SYMBOLIC_SEEDS if symbolic else SEEDS, SEEDS_A_DIGEST)
    if request.config.getoption("--write-pins") and not pin.exists():
        pin.write_text(" ".join(digest(name, first) for first in firsts) + "\n", encoding="utf-8")
    pinned = dict(zip(firsts, pin.read_text(encoding="utf-8").split(), strict=True))
    tried = firsts if sweep else firsts[2 : 3 if symbolic else 6]
    assert [first for first in tried if digest(name, first) != pinned[first]] == []
