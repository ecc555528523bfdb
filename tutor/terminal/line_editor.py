"""Line editing and history, from prompt_toolkit."""

from collections.abc import Callable

from prompt_toolkit import PromptSession
from prompt_toolkit.application import Application
from prompt_toolkit.output import create_output
from prompt_toolkit.output.vt100 import Vt100_Output


class LineEditor:
    def __init__(self) -> None:
        output = create_output()
        if isinstance(output, Vt100_Output):
            output.enable_cpr = False  # one line needs no cursor reports, and some terminals never send them
        self._session: PromptSession[str] = PromptSession(output=output)
        self._expired: Callable[[], bool] | None = None
        self._session.app.after_render += self._stop_if_expired

    def read(self, prompt: Callable[[], str], expired: Callable[[], bool] | None) -> str:
        """A line. Once `expired`, it is whatever has been typed so far."""
        self._expired = expired
        return self._session.prompt(prompt, refresh_interval=1 if expired else 0)

    def _stop_if_expired(self, app: Application[str]) -> None:
        if self._expired and app.is_running and not app.is_done and self._expired():
            app.exit(result=app.current_buffer.text)
