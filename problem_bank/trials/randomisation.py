"""Blocked randomisation, followed by either the limit on strata or a step of minimisation."""

from collections.abc import Sequence

from problem_bank.draws import Draws
from problem_bank.question_type import QuestionType
from problem_bank.sheet import Sheet
from problem_bank.stories import Story
from problem_bank.wording import picked, worded
from solutions.blocks import Table
from solutions.fields import Data
from solutions.trials.randomisation import METHOD
from solutions.working import Working
from solutions.working.display import capital, counted, listed


def draw(rng: Draws, story: Story) -> Data:
    """Minimisation is drawn far more often than the limit on strata, as few of its tables are accepted."""
    size = rng.choice([4, 6, 6, 8])
    letters = "".join(letter for _ in range(3) for letter in rng.shuffled("IC" * (size // 2)))
    seen = size * (2 if size == 4 else 1) + rng.integer(1, size - 1)
    chosen = sorted(rng.sample(range(len(story.factors)), 3 + rng.chance(0.3)))
    factors = [story.factors[index] for index in chosen]
    data: Data = {"block_size": size, "sequence": letters[:seen], "factors": chosen}
    data["levels"] = [len(factor) - 1 for factor in factors]
    return data | (_counts(rng, factors) if rng.chance(0.85) else {"patients": rng.integer(120, 720, 10)})


def _counts(rng: Draws, factors: Sequence[Sequence[str]]) -> Data:
    """Arms that are nearly balanced on every factor, as minimisation leaves them."""
    size = rng.integer(22, 45)
    sizes = size, size + rng.integer(-2, 2)
    data: Data = {"level": [], "intervention": [], "control": [], "new_patient": []}
    for name, *levels in factors:
        weights, own = [rng.uniform(1, 2.2) for _ in levels], rng.choice(levels)
        for arm, total in zip(("intervention", "control"), sizes, strict=True):
            counts = [round(total * weight / sum(weights)) + rng.integer(-1, 1) for weight in weights[1:]]
            data[arm] += [total - sum(counts), *counts]
        data["level"] += [f"{name}: {level}" for level in levels]
        data["new_patient"] += [int(level == own) for level in levels]
    return data


def accept(w: Working) -> bool:
    """Knowing the block helps, and neither the limit on strata nor the favoured arm is a close call."""
    if w["next_probability"] == 0.5:
        return False
    if "totals" not in w.steps:
        return bool(abs(w["strata"] - w["most_strata"]) >= 2 and w["most_strata"] >= 4)
    gaps = [i - c for i, c in zip(w["like_intervention"], w["like_control"], strict=True)]
    balanced = all(abs(i - c) <= 3 < min(i, c) for i, c in zip(w["intervention"], w["control"], strict=True))
    leaning = sum((gap > 0) - (gap < 0) for gap in gaps)  # what Pocock and Simon's ranges would go by
    return balanced and min(gaps) < 0 < max(gaps) and abs(sum(gaps)) >= 2 and leaning * sum(gaps) > 0


def write(q: Sheet) -> None:
    w = q.w
    blocks = f"Patients are to be allocated equally, in randomly chosen balanced blocks of {w['block_size']}."
    q.say(q.story.trial, blocks)
    q.ask("patterns", 2, "How many different blocks are possible?")
    if w["sequence"]:
        seen = " ".join(letter for letter in w["sequence"].upper() if letter in "IC")
        q.say(f"Suppose that a recruiter knows the block size, and has seen all the allocations so far: {seen}.")
        q.ask("next_probability", 2, "What is the probability that the next patient is allocated to the intervention?")
    _ask_about_prediction(q)
    if w["levels"]:
        q.say(f"The investigators consider stratifying by {_factors(q)}.")
        q.ask("strata", 1, "How many strata would that make?")
    if "most_strata" in w.steps:
        _ask_about_the_limit(q)
    if "totals" in w.steps:
        _ask_about_minimisation(q)


def _factors(q: Sheet) -> str:
    levels, named = q.w["levels"], q.story.factors and q.data.get("factors")
    names = [q.story.factors[i][0] for i in named] if named else [f"factor {i + 1}" for i in range(len(levels))]
    return listed([f"{name} ({counted(count, 'level')})" for name, count in zip(names, levels, strict=True)])


def _ask_about_prediction(q: Sheet) -> None:
    q.choose(
        "remedy",
        1,
        "A recruiter who can guess allocations may choose whom to enrol. Which change makes guessing harder?",
        (
            worded(
                q,
                "Using random block sizes.",
                "Varying the size of the blocks at random.",
                "Letting the size of each new block be chosen at random.",
            ),
            "The recruiter can then no longer tell where a block ends, which guards against selection bias.",
        ),
        smaller_blocks=("Using blocks of two throughout.", "Then every second allocation is certain."),
        alternation=(
            "Allocating patients to the two arms in turn.",
            "Alternation is not random, and every allocation after the first is known.",
        ),
        assessor_masked=(
            "Masking those who assess the outcome.",
            "That guards against biased measurement. It hides nothing from the recruiter.",
        ),
    )


def _ask_about_the_limit(q: Sheet) -> None:
    q.say(
        f"The trial will recruit {counted(q.w['patients'], 'patient')}.",
        "A common guideline is that the average stratum should fill at least four blocks.",
    )
    q.ask("most_strata", 2, "What is the largest number of strata that this allows?")
    if "feasible" in q.w.steps:
        q.conclude(
            "feasible",
            1,
            "What should the investigators do about these factors?",
            {
                "within": "Stratify by them all, since the strata are within the limit.",
                "too_many": "Use fewer of them, or minimise, since there are too many strata.",
            },
            more_is_better=(
                "Add more of them, since extra strata always improve the balance.",
                "With many strata most blocks stay unfinished, and the balance is little better than by chance.",
            ),
            simple_within_strata=(
                "Stratify by them all, with simple randomisation in each stratum.",
                "Without blocks, stratifying does nothing: it is the same as simple randomisation overall.",
            ),
        )


def _ask_about_minimisation(q: Sheet) -> None:
    w = q.w
    levels = w["level"] or [f"level {row + 1}" for row in range(len(w["control"]))]
    q.say("Suppose that minimisation is used in place of blocks. The table counts the patients allocated so far.")
    rows = zip(levels, w["intervention"], w["control"], strict=True)
    q.show(Table(["Factor and level", "Intervention", "Control"], [[capital(x), str(i), str(c)] for x, i, c in rows]))
    own = [level for level, marked in zip(levels, w["new_patient"], strict=True) if marked]
    q.say(f"The next patient belongs to these rows. {capital('; '.join(own))}.")
    q.ask("totals", 2, "Find the two marginal totals that minimisation compares, before this patient is added.")
    outcomes = {
        "intervention": "At random, with better than even odds of the intervention.",
        "control": "At random, with better than even odds of the control.",
    }
    even = "At random, with even odds, whatever the totals are."
    q.conclude(
        "preferred",
        1,
        "How should this patient be allocated?",
        {**outcomes, "neither": "At random, with even odds, as the totals are equal."},
        totals_ignored=(even, "That is simple randomisation. Minimisation leans towards the better balance."),
        recruiter_decides=(
            picked(
                q,
                "By the recruiter, to whichever arm seems to suit the patient better.",
                "As the recruiter thinks best.",
            ),
            "That would bring in selection bias. The allocation must stay out of the recruiter's hands.",
        ),
    )


TYPE = QuestionType(METHOD, "allocation", draw, write, accept)
