"""What is raised for text that cannot be read, and the limits past which it is not tried."""

from solutions.errors import InputError

MAX_ANSWER = 10_000
"""Characters in a whole answer, such as a column or a derivation."""
MAX_FORMULA = 1_000
"""Characters in one number or formula."""
MAX_BRACKETS = 30
MAX_DEPTH = 120
"""Operations applied one to the result of another."""
MAX_POWER_OF_TEN = 300


class Unreadable(InputError):
    """Text with no reading, or with two. `reason` is plain text, and `position` counts from 0 in the text as typed."""

    def __init__(self, reason: str, position: int | None = None) -> None:
        super().__init__(reason, position)
        self.reason, self.position = reason, position

    def __str__(self) -> str:
        return self.reason

    def shifted(self, offset: int) -> "Unreadable":
        """The same fault, for text that began `offset` characters into a longer one."""
        return Unreadable(self.reason, offset + (self.position or 0))


class TwoReadings(Unreadable):
    """What stands at `position` may or may not fall under the token of the kind `under` that comes before it."""

    under = ""


def two_readings(what: str, position: int, under: str) -> TwoReadings:
    fault = TwoReadings(f"Brackets are needed to show {what}, say.", position)
    fault.under = under
    return fault


def check_length(text: str, limit: int) -> None:
    if len(text) > limit:
        raise Unreadable(f"That is too long: the limit is {limit:,} characters.")


def too_large(position: int | None = None) -> Unreadable:
    limit = MAX_POWER_OF_TEN
    return Unreadable(f"That is too large or too small: sizes run from 1e-{limit} to 1e{limit}.", position)
