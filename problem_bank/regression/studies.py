"""The account of a study to which a logistic model was fitted, in a scenario's words or in the columns' own names."""

from typing import NamedTuple

from problem_bank.sheet import Sheet
from solutions.blocks import Items
from solutions.regression.fitted_model import is_indicator, quoted
from solutions.shared.frequencies import subjects, total
from solutions.working.display import counted, label, listed


class Words(NamedTuple):
    exposure: str
    rise: str
    person: str
    dropped: str
    """What the likelihood-ratio test is about."""
    modifier: str
    subgroups: list[str]
    key: list[str]
    """What each covariate stands for."""
    groups: tuple[str, str]
    """Whose odds the exposure's odds ratio compares, with the baseline second."""
    meanings: dict[str, str]
    """What to call each covariate."""


def words_for(q: Sheet) -> Words:
    w, s, model = q.w, q.story, q.w["model"]
    names, rise = list(w["covariates"]), label(w.exact.get("rise", 1))
    values = w.exact.get("person", [0] * len(names))
    if names != getattr(s, "names", None) or model.focus != names[0] or w["modifier"] not in (None, names[2]):
        focus, meanings = quoted(model.focus), {name: quoted(name) for name in names}
        exposure, groups = f"a rise of 1 in {focus}", (f"at one value of {focus}", "at a value that is 1 lower")
        if is_indicator(w["covariates"][model.focus]):
            exposure, groups = f"having {focus} equal to 1", (f"when {focus} is 1", "when it is 0")
        return Words(
            exposure,
            f"a rise of {rise} in {quoted(model.measured)}",
            "a subject with " + listed([f"{name} = {label(x)}" for name, x in zip(names, values, strict=False)]),
            listed(list(map(quoted, model.dropped)), "or"),
            quoted(w["modifier"]),
            [f"subjects with {w['modifier']} = {value}" for value in (0, 1)],
            [],
            groups,
            meanings,
        )
    x, size, z = values[:3]
    meanings = dict(zip(names, (s.exposure, s.measure, s.other), strict=True))
    return Words(
        s.exposure,
        f"a rise of {rise} {s.unit} in {s.measure}",
        f"{s.person} who {s.groups[x == 1]} and {s.others[z == 1]}, and whose {s.measure} is {label(size)} {s.unit}",
        listed([meanings.get(name, quoted(name)) for name in model.dropped], "or"),
        s.other,
        s.subgroups,
        [
            f"{names[0]}: 1 for {s.person} who {s.groups[1]}, and 0 for one who {s.groups[0]}",
            f"{names[1]}: {s.measure}, in {s.unit}",
            f"{names[2]}: 1 for {s.person} who {s.others[1]}, and 0 for one who {s.others[0]}",
        ],
        (f"for {s.person} who {s.groups[1]}", f"for one who {s.groups[0]}"),
        meanings,
    )


def introduce(q: Sheet, words: Words) -> None:
    w, s, model = q.w, q.story, q.w["model"]
    size, cases = subjects(w, "outcome"), total(w["outcome"], w["count"])
    sampled = f"A case-control study of {s.outcome} among {s.people} took {counted(cases, 'case')}"
    account = {
        "cohort": f"A study followed {size:,} {s.people}, and recorded {cases:,} cases of {s.outcome}.",
        "case-control": f"{sampled} and {counted(size - cases, 'control')}.",
        "matched": f"{sampled}, and matched each to one control on {s.matched_on}.",
    }
    if model.matching and not model.matching.in_pairs:
        account["matched"] = f"{sampled}, matched with controls on {s.matched_on} in {model.matching.described()}."
    q.say(
        account[model.design], f"The log odds of {s.outcome} was modelled{' with these covariates' * bool(words.key)}."
    )
    if words.key:
        q.show(Items(words.key))
    if model.interaction:
        q.say(
            f"The term {quoted(model.interaction)} is the product of {quoted(model.focus)} and {quoted(w['modifier'])}."
        )
    q.show(model.output())
