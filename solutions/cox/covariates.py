"""Words for a covariate that is known only by the heading of its column, which need not be a noun."""

from collections.abc import Sequence

from solutions.working import Working
from solutions.working.display import listed


def named(name: str) -> str:
    return f"“{name}”"


def all_named(names: Sequence[str], last: str = "and") -> str:
    return listed([named(name) for name in names], last)


def is_indicator(w: Working, name: str) -> bool:
    return set(w["covariates"][name]) == {0, 1}


def compared(w: Working, name: str) -> tuple[str, str]:
    """Whom the covariate's hazard ratio compares. Each finishes "those ..."."""
    if is_indicator(w, name):
        return f"with {named(name)} = 1", f"with {named(name)} = 0"
    return f"with a given value of {named(name)}", "with a value one unit lower"


def where_raised(w: Working, name: str) -> str:
    """It finishes "the hazard is higher ..."."""
    return (
        f"when {named(name)} is 1 than when it is 0" if is_indicator(w, name) else f"at larger values of {named(name)}"
    )
