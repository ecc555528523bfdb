"""The page's protocol: a JSON request in, and a JSON reply out. It knows nothing of how they travel.

A request is `{"do": "drills.obey", ...}`, which names a module of this package and one of its `HANDLERS`. A reply has
`result` or `error`, any new `warnings`, and `unsaved` for as long as progress is not being saved. A request brings all
that is needed to serve it, so an engine can be stopped and started again at any time.
"""

import json
import re
from importlib import import_module
from pathlib import Path
from typing import Any

from solutions.errors import InputError
from tutor.progress.database import Database
from tutor.progress.memory import item_of
from tutor.progress.record import Progress
from tutor.web.protocol.request import Request, Student

MODULES = ("drills", "mocks", "own_data", "reference", "standing", "typing_aids")

_FOR_A_TERMINAL = re.compile(r" (?:See|Start another:) (?:its worked solution with )?tutor .*")
_NEEDS_NUMPY = (
    "That needs numpy and scipy, which run only in the installed program. They do the bootstrap, simulations, "
    "matched sets, a Cox model with delayed entry or frequencies, and data of over 2,000 rows."
)
_MISSING = {
    "numpy": _NEEDS_NUMPY,
    "scipy": _NEEDS_NUMPY,
    "sympy": "That needs the algebra library, which has not been downloaded yet. Go online, and try again.",
}
_UNSAVED = "Your latest answers have not been saved. Check the disk's space and the folder's permissions."


class Engine:
    """`offered` are the topics, types and codes that a site keeps to."""

    def __init__(self, progress_file: Path, offered: tuple[str, ...] = ()) -> None:
        self._warnings: list[str] = []
        course = tuple(dict.fromkeys(map(item_of, offered)))
        progress = Progress(Database(progress_file, warn=self._warnings.append), usual_course=course)
        self._student = Student(progress, offered)

    def reply(self, message: str) -> str:
        try:
            reply: dict[str, Any] = {"result": self._serve(message)}
        except InputError as error:
            reply = {"error": _FOR_A_TERMINAL.sub("", str(error))}
        except ModuleNotFoundError as error:
            reply = {"error": _MISSING.get(str(error.name).partition(".")[0], f"That needs {error.name}.")}
        except OSError as error:
            reply = {"error": f"{error.filename or 'A file'} cannot be used: {error.strerror}."}
        except Exception as error:  # a request can hold anything, and the next must still be served
            self._student.live.clear()
            reply = {"error": f"The tutor could not do that ({type(error).__name__}: {str(error)[:200]})."}
        reply["warnings"] = self._warnings[:]
        reply["unsaved"] = None if self._student.progress.database.saved or self._warnings else _UNSAVED
        self._warnings.clear()
        return json.dumps(reply)

    def _serve(self, message: str) -> object:
        request = Request.read(message)
        module, _, name = request.text("do").partition(".")
        handlers = import_module(f"{__name__}.{module}").HANDLERS if module in MODULES else ()
        for handler in handlers:
            if handler.__name__ == name:
                return handler(self._student, request)
        raise InputError(f"There is no request {request.text('do')[:40]!r}.")
