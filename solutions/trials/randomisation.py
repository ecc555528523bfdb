"""Allocating patients to two arms: permuted blocks, stratification and minimisation."""

import math
import re

from solutions.errors import DataError
from solutions.working import COUNT, PROBABILITY, Field, Method, Outcome, Rows, Working
from solutions.working.display import counted

FIELDS = (
    Field("block_size", "count", "the number of patients in each block", synonyms=("block",)),
    Field("sequence", "label", "the allocations so far, as I and C, such as ICCI CI", optional=True),
    Field("patients", "count", "the size of the trial", optional=True, synonyms=("n",)),
    Field("levels", "count", "the number of levels of each factor", "column", optional=True, table="factors"),
    Field("level", "label", "for minimisation, the name of each level of each factor", "column", optional=True),
    Field("intervention", "count", "patients so far at that level on intervention", "column", optional=True),
    Field("control", "count", "patients so far at that level on control", "column", optional=True),
    Field("new_patient", "indicator", "1 if the next patient is at that level", "column", optional=True),
)
LARGEST_BLOCK, MOST_STRATA = 40, 10**12
MINIMISATION = ("intervention", "control", "new_patient")
FEASIBLE = {
    "within": Outcome("the strata number no more than the limit", "the factors can all be used for stratifying"),
    "too_many": Outcome("there are more strata than the limit", "drop or merge some factors, or use minimisation"),
}
PREFERRED = {
    "intervention": Outcome("the intervention arm has the smaller total", "the draw is weighted towards intervention"),
    "control": Outcome("the control arm has the smaller total", "the draw is weighted towards control"),
    "neither": Outcome("the two totals are equal", "each arm has an even chance"),
}


def solve(w: Working) -> None:
    size = w["block_size"]
    if size % 2 or not 2 <= size <= LARGEST_BLOCK:
        raise DataError("block_size", f"must be an even number from 2 to {LARGEST_BLOCK}, to fill two arms equally")
    w.given(block_size="B", patients="n")
    w.summary = f"blocks of {size}" + (f", {counted(w['patients'], 'patient')}" if w["patients"] else "")
    w.show(f"Patients are allocated equally to intervention (I) and control (C), in blocks of $B = {size}$.")

    w.step("patterns", "choose(block_size, block_size / 2)", COUNT, "P", "the number of possible blocks")
    w.why("A block is fixed by choosing which half of its $B$ places go to the intervention.")
    w.mistake("unbalanced_counted", "2^block_size", "That counts every sequence. A block must have equal arms.")
    w.mistake(
        "orderings",
        "Gamma(block_size + 1)",
        "That counts orderings of distinct items, but places in one arm are all alike.",
    )
    w.mistake("mirror_images", "patterns / 2", "Swapping I and C gives a different block, so count both.")
    if w["sequence"] is not None:
        _next_allocation(w)
    if w["levels"] or w["patients"] is not None:
        _strata(w)
    if any(w[name] for name in MINIMISATION):
        _minimise(w)


def open_block(sequence: str, size: int) -> str:
    """The allocations of the block that is not yet full."""
    letters = re.sub(r"[\s,;|-]", "", sequence).upper()
    if letters.strip("IC"):
        raise DataError("sequence", "must hold only I (intervention) and C (control), such as ICCI CI")
    for start in range(0, len(letters), size):
        block = letters[start : start + size]
        if max(map(block.count, "IC")) > size // 2:
            raise DataError("sequence", f"has a block, {block}, with more than half of its {size} places in one arm")
    return letters[len(letters) - len(letters) % size :]


def _next_allocation(w: Working) -> None:
    block = open_block(w["sequence"], w["block_size"])
    w.step("filled", lambda: len(block), COUNT, "m", "the number of places filled in the current block")
    w.why(
        "Split the allocations into blocks. Full blocks are balanced, so only the unfinished one matters. "
        "It has $m$ places filled, $m_I$ of them by the intervention."
    )
    w.step("filled_intervention", lambda: block.count("I"), COUNT, "m_I", "how many of those went to intervention")
    w.show(f"The current block begins {block}." if block else "The next patient starts a new block.")
    rule = "(block_size / 2 - filled_intervention) / (block_size - filled)"
    w.step("next_probability", rule, PROBABILITY, "p", "the chance that the next allocation is I", fractions=True)
    w.why("Every order of the remaining places is equally likely, so find the share of them that are for intervention.")
    w.mistake("simple_randomisation", "1/2", "That holds for simple randomisation. Here the block must end balanced.")
    w.mistake("other_arm", "1 - next_probability", "That is the chance of control, not of intervention.")
    w.mistake(
        "share_so_far",
        "filled_intervention / filled",
        "That is the share of the block so far. Look at the places that are left.",
    )


def _strata(w: Working) -> None:
    if w["levels"]:
        if 0 in w["levels"]:
            raise DataError("levels", "must be at least 1", w["levels"].index(0))
        if math.fsum(map(math.log, w["levels"])) > math.log(MOST_STRATA):
            raise DataError("levels", "make more strata than any trial could have")
        w.given(levels="k_i")
        w.step("strata", "prod(levels)", COUNT, "S", "the number of strata")
        w.why("Each combination of the factors' levels is a stratum, with its own list of blocks.")
        w.mistake("levels_added", "sum(levels)", "That adds the factors' levels. Count their combinations.")
    if w["patients"] is not None:
        w.step("most_strata", "floor(patients / (4 * block_size))", COUNT, r"S_{\max}", "the largest number of strata")
        w.why("Unfinished blocks upset the balance, so a stratum should fill at least four blocks on average.")
        w.mistake("one_block_each", "floor(patients / block_size)", "That allows each stratum only one block.")
        w.mistake(
            "block_size_ignored", "floor(patients / 4)", "That allows each stratum four patients, not four blocks."
        )
        w.mistake("rounded_up", "ceil(patients / (4 * block_size))", "This is an upper limit, so round it down.")
    if w["levels"] and w["patients"] is not None:
        w.decide(
            "feasible",
            lambda strata, most_strata: "within" if strata <= most_strata else "too_many",
            "whether the trial can be stratified so",
            FEASIBLE,
        )
        w.why("Compare the number of strata with the limit.")


def _minimise(w: Working) -> None:
    for name in MINIMISATION:
        if w[name] is None:
            raise DataError(name, "is missing: minimisation needs intervention, control and new_patient")
    own = [row for row, marked in enumerate(w["new_patient"]) if marked]
    if not own:
        raise DataError("new_patient", "must be 1 at the patient's own level of each factor")
    rows = Rows("Level", [w["level"][row] if w["level"] else row + 1 for row in own])
    w.constant("like_intervention", [w["intervention"][row] for row in own], "I_i", rows)
    w.constant("like_control", [w["control"][row] for row in own], "C_i", rows)
    arms = Rows("Arm", ["intervention", "control"], "the {} arm")
    w.step("totals", "[sum(like_intervention), sum(like_control)]", COUNT, "T_i", "each arm's total", rows=arms)
    w.why("Take the new patient's own level of each factor, and add up the patients already there in each arm.")
    w.mistake(
        "all_levels",
        "[sum(intervention), sum(control)]",
        "That adds every level. Only the levels that the new patient has count.",
    )
    w.mistake(
        "arm_sizes",
        f"[sum(intervention), sum(control)] / {len(own)}",
        "Those are the sizes of the arms. Count the patients who share each of the new patient's levels.",
    )
    w.mistake(
        "new_patient_counted",
        f"totals + {len(own)}",
        "That counts the new patient too. Use only those who are already allocated.",
    )
    w.decide("preferred", _preferred, "the arm that minimisation favours", PREFERRED)
    w.why("Minimisation favours the arm that has fewer patients like the new one, but keeps an element of chance.")


def properties_of_blocks(w: Working) -> None:
    """Add what blocks gain over simple randomisation, what they give away, and the imbalance that strata allow."""
    w.step("even_split", "patterns / 2^block_size", PROBABILITY, "p_E", "the chance of an even split", fractions=True)
    w.why("Simple randomisation makes all $2^B$ sequences equally likely, and the balanced ones are the blocks.")
    w.mistake("one_sequence", "1 / 2^block_size", "That is the chance of one sequence. Count all the balanced ones.")
    w.mistake("one_block", "1 / patterns", "That is the chance of one block, when only balanced ones are allowed.")
    w.mistake("splits_alike", "1 / (block_size + 1)", "That takes every split to be equally likely. Count sequences.")

    title = "the chance that the last two are certain"
    w.step("foreseen", "(block_size / 2 - 1) / (block_size - 1)", PROBABILITY, "p_F", title, fractions=True)
    w.why(
        "Both are certain only if they are for the same arm. Whichever arm has the last place, find the share of the "
        "other places that it has."
    )
    w.route("2 * choose(block_size - 2, block_size / 2) / patterns")
    w.mistake("one_arm_only", "foreseen / 2", "That counts one arm only. The last two may be I I or C C.")
    w.mistake("different_arms", "1 - foreseen", "That is the chance that they differ, when their order is unknown.")

    if w["levels"]:
        w.step("largest_gap", "strata * block_size / 2", COUNT, "G", "the largest difference between the arms")
        w.why("At worst, every stratum stops half-way through a block, with all of those places in the same arm.")
        w.mistake("one_stratum", "block_size / 2", "That is for one stratum. Each has its own unfinished block.")
        w.mistake("whole_blocks", "strata * block_size", "Only half of a block's places can go to one arm.")


def _preferred(totals: list[float]) -> str:
    return "intervention" if totals[0] < totals[1] else "control" if totals[0] > totals[1] else "neither"


METHOD = Method(FIELDS, solve)
