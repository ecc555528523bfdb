"""Asking for a method's data at the terminal, one field at a time."""

from collections.abc import Collection, Sequence

import click

from solutions.blocks import literal
from solutions.errors import InputError
from solutions.fields import Field, validate, whole_form
from tutor.files.data import Reading, read_fields
from tutor.files.example import describe, how_to_type
from tutor.files.reading.names import Names
from tutor.terminal.screen import Screen

_BACK = "<"


class Interview:
    """Collects `settings`. Each answer is checked as it is given, so a slip costs only that answer."""

    def __init__(self, fields: Sequence[Field], settings: dict[str, str], reading: Reading, screen: Screen) -> None:
        self.fields, self.names, self.reading, self.screen = fields, Names(fields), reading, screen
        self.settings = settings

    def ask_all(self) -> None:
        self.screen.say(f"Type each field in turn. {_BACK} goes back to the one before, and Ctrl+C stops.", "dim")
        asked: list[Field] = []
        while True:
            given = read_fields(self.fields, None, self.settings, None, self.reading).data
            field = next((f for f in self._wanted(given) if f.name not in given and f not in asked), None)
            if field is None:
                return
            if self.ask(field):
                asked.append(field)
            elif asked:
                self.settings.pop(asked.pop().name, None)

    def _wanted(self, given: Collection[str]) -> list[Field]:
        """Once one form of the data is whole, the others are not asked for."""
        form = whole_form(self.fields, given)
        return [field for field in self.fields if not (form and field.forms)]

    def ask(self, field: Field) -> bool:
        """False if the user would rather go back."""
        self.screen.say()
        self.screen.say(literal(f"{describe(field)}. {self._advice(field)}".strip()), label=f"{field.name}: ")
        others = {key: text for key, text in self.settings.items() if self._field_of(key) != field.name}
        while True:
            text = click.prompt(">", "", show_default=False, prompt_suffix=" ", err=True).strip()
            if text == _BACK:
                return False
            settings = others | {field.name: text} if text else others
            if not text and field.required:
                self.screen.say("This one is needed.", "note")
            elif fault := self._fault(settings):
                self.screen.say(literal(fault), "bad")
            else:
                self.settings = settings
                return True

    def _field_of(self, key: str) -> str | None:
        return field.name if (field := self.names.find(key)) else None

    def _advice(self, field: Field) -> str:
        advice = how_to_type(field, self.names)
        if field.default is not None:
            return f"{advice} Enter keeps {field.default}.".strip()
        return f"{advice} Enter leaves it out.".strip() if field.optional else advice

    def _fault(self, settings: dict[str, str]) -> str:
        try:
            data = read_fields(self.fields, None, settings, None, self.reading).data
            validate([field for field in self.fields if field.name in data], data)
        except InputError as error:
            return str(error).replace("--set ", "")
        return ""
