"""How well a student knows one item (a question type or a card), and when it should come back."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

CARD_PREFIX = "concept:"
WEAK_BELOW = 0.7
FADING = 0.4
"""The weight that earlier questions keep in an item's mastery each time that another is begun."""
LONGEST_GAP_DAYS = 60
HINT_COST = 0.1
"""The share of a question's marks that each hint is taken to have earned."""


def is_card(item: str) -> bool:
    return item.startswith(CARD_PREFIX)


def item_of(name: str) -> str:
    """The type of a code. Any other name stands for itself."""
    return name if is_card(name) else name.partition(":")[0]


@dataclass(frozen=True)
class Memory:
    """A row of the table `items`. Times are seconds since 1970."""

    item: str
    topic: str
    questions: int = 0
    answers: int = 0
    score: float = 0
    out_of: float = 0
    recent_score: float = 0
    recent_out_of: float = 0
    marks: float = 1
    """What its latest question was worth."""
    last_seen: float = 0
    due: float = 0
    stability: float | None = None
    difficulty: float | None = None
    last_review: float | None = None

    @property
    def mastery(self) -> float:
        """The share of recent marks earned. It takes a whole question, not one part, to reach 1."""
        return min(1.0, self.recent_score / (max(self.recent_out_of, self.marks) or 1))

    @property
    def weak(self) -> bool:
        return self.mastery < WEAK_BELOW

    def begun(self, marks: float, now: float) -> "Memory":
        """With another question begun. The item is due until that is finished, so one left half done comes back."""
        return replace(
            self,
            questions=self.questions + 1,
            recent_score=self.recent_score * FADING,
            recent_out_of=self.recent_out_of * FADING,
            marks=marks,
            due=min(self.due, now) if self.questions else now,
        )

    def answered(self, score: float, out_of: float, now: float) -> "Memory":
        return replace(
            self,
            answers=self.answers + 1,
            score=self.score + score,
            out_of=self.out_of + out_of,
            recent_score=self.recent_score + score,
            recent_out_of=self.recent_out_of + out_of,
            last_seen=now,
        )

    def reviewed(self, share: float, hints: int, now: float) -> "Memory":
        """Rescheduled by FSRS, after a question that earned this share of its marks."""
        from fsrs import Card, Rating, Scheduler, State

        card = Card(card_id=0)
        if self.last_review is not None:
            card = Card(0, State.Review, None, self.stability, self.difficulty, None, _moment(self.last_review))
        # No steps of minutes: the planner brings a weak item back within a sitting.
        scheduler = Scheduler(
            learning_steps=(), relearning_steps=(), maximum_interval=LONGEST_GAP_DAYS, enable_fuzzing=False
        )
        card, _ = scheduler.review_card(card, Rating[rating(share, hints, card=is_card(self.item))], _moment(now))
        due = card.due.timestamp()
        return replace(self, stability=card.stability, difficulty=card.difficulty, due=due, last_review=now)


def unaided_share(share: float, hints: int) -> float:
    return max(0, round(share - HINT_COST * hints, 6))


def rating(share: float, hints: int, *, card: bool) -> str:
    """The name of the FSRS rating. A card, being guessable, is never Easy."""
    unaided = unaided_share(share, hints)
    if unaided < 0.6:
        return "Again"
    if unaided < 0.8:
        return "Hard"
    return "Good" if unaided < 1 or card else "Easy"


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
