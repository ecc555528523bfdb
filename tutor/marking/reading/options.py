"""Which options a student chose, by letter or in the options' own words."""

import re
from collections.abc import Sequence
from string import ascii_lowercase

from solutions.formula.reading.characters import plain_characters
from solutions.formula.reading.unreadable import Unreadable

_OPENING = re.compile(r"\A(?:(?:the |my )?(?:answers?|options?|choices?)(?: is| are)?\b|答案|选)[\s:=]*")
_REASON = re.compile(
    r"(?<=\S)(?:[\s,.:;(-]+(?:because|since|as)\b|\s*(?:[.:;]|\s-)\s+(?=\S+\s+\S+\s)|\s\((?=\S+\s+\S+\s))"
    r"(?!.*\bor \(?[a-h]\b(?! [a-z]))"
)
"""Where an option's reason begins, unless that goes on to offer another option."""
_JOINS = re.compile(r"[,;&+/\n]|\band\b|和")
_LETTERED = re.compile(r"[(\[]?([a-z])\s*[)\].:-]?\s+(.+)", re.DOTALL)


def chosen(text: str, options: Sequence[str], several: bool) -> frozenset[int]:
    wordings = [_words(plain_characters(option)) for option in options]
    letters = ascii_lowercase[: len(options)]
    text = text.casefold().strip()
    picked = _one(text, wordings, letters)
    if picked is None:
        text = _OPENING.sub("", text)
        picked = _one(text, wordings, letters)
    if picked is None and (reason := _REASON.search(text)):
        return chosen(text[: reason.start()], options, several)
    if picked is None and several and _words(text) in ("all", "all of them", "none", "none of them"):
        return frozenset(range(len(options)) if text.startswith("all") else ())
    if picked is None:
        each = [_one(piece.strip(), wordings, letters) for piece in _JOINS.split(text) if piece.strip()]
        if not each or None in each:
            wanted = "the letter of each option that you choose" if several else "the letter of one option"
            raise Unreadable(f"Type {wanted}, from {letters[0].upper()} to {letters[-1].upper()}.")
        picked = {index for piece in each for index in piece or ()}
    if len(picked) > 1 and not several:
        raise Unreadable("Choose just one option.")
    return frozenset(picked)


def _one(text: str, wordings: Sequence[str], letters: str) -> set[int] | None:
    """The options named by a letter, an option's words, both together, or a run of letters."""
    words = _words(text)
    if len(words) == 1 and words in letters:
        return {letters.index(words)}
    if words in wordings:
        return {wordings.index(words)}
    if words in ("y", "n"):
        words = "yes" if words == "y" else "no"
    run = words.replace(" ", "")
    if run and set(run) <= set(letters) and len(set(run)) == len(run):
        return {letters.index(letter) for letter in run}
    lettered = _LETTERED.fullmatch(text)
    if lettered and (index := letters.find(lettered[1])) >= 0:
        said = _without_article(_words(lettered[2]))
        if _begins(_without_article(wordings[index]), said):
            return {index}
    for wanted in (_without_article(words), words):
        begun = {i for i, wording in enumerate(wordings) if _begins(_without_article(wording), wanted)}
        if len(begun) == 1 and len(wanted) > 1:
            return begun
    return None


def _begins(wording: str, words: str) -> bool:
    return (wording + " ").startswith(words + " ")


def _without_article(words: str) -> str:
    return re.sub(r"\A(?:an?|the) ", "", words)


def _words(text: str) -> str:
    """Words, numbers and the signs that change their meaning, without punctuation."""
    return " ".join(re.findall(r"(?<!\w)-?\d*\.?\d+|[^\W_]+|[<>=≤≥%]", text.casefold()))
