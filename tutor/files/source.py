"""A user's file, as bytes and as text."""

import codecs
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from solutions.errors import InputError
from solutions.fields import MAX_ROWS
from tutor.files.cells import quoted

MAX_BYTES = 50_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_PROGRAMS = {
    ".xls": "an old Excel workbook", ".xlsb": "a binary Excel workbook", ".ods": "an OpenDocument spreadsheet",
    ".numbers": "a Numbers spreadsheet", ".sas7bdat": "a SAS file",
    ".docx": "a Word document", ".pdf": "a PDF",
}  # fmt: skip
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
_FENCED = re.compile(r"```\w*(\s.*)```", re.DOTALL)
_KANA = re.compile("[ぁ-ヶ]{2}")
_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_COMMON_CHARACTERS = (("gb18030", b"\xa1\xa1", b"\xd7\xf9", 0xA1), ("cp950", b"\xa1\x40", b"\xc6\x7e", 0x40))
_RARER_CODE_PAGES = ["gb18030", "cp950", "cp932", "cp949", "cp1251", "cp1253", "cp1255", "cp1256", "cp1252"]
_SAMPLE = 20_000


@dataclass(frozen=True)
class Source:
    """A file's content, with the name by which messages call it."""

    name: str
    content: bytes

    @property
    def is_zip(self) -> bool:
        return self.content.startswith(b"PK\x03\x04")

    @property
    def package(self) -> str | None:
        """`Stata`, `SPSS` or `R`, if the content is one of their data files."""
        start = self.content[:16]
        if start.startswith(b"<stata_dta>") or re.match(rb"[\x66-\x73][\x01\x02]\x01\x00", start):
            return "Stata"
        if start.startswith((b"$FL2", b"$FL3")):
            return "SPSS"
        packed = re.match(rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ", start) and not self.name.lower().endswith(
            (".gz", ".bz2", ".xz")
        )
        return "R" if packed or start.startswith((b"X\n\0\0\0", b"RDX2\n", b"RDX3\n")) else None

    def text(self, encoding: str | None = None) -> tuple[str, list[str]]:
        """The decoded text, and a note if the code page had to be judged from the bytes."""
        certain = encoding or _unicode_form(self.content)
        chosen = certain or _code_page(self.content)
        try:
            text = self.content.decode(chosen).lstrip("\ufeff").rstrip("\x1a\0")
        except LookupError:
            raise InputError(f"There is no encoding {quoted(chosen)}. Try utf-8, cp1252 or gb18030.") from None
        except UnicodeError as error:
            line = self.content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise self.unreadable(f"not all {chosen} text (see line {line})") from None
        if control := _BINARY.search(text, 0, _SAMPLE):
            line = text.count("\n", 0, control.start()) + 1
            raise self.unreadable(f"not plain text (line {line} has a control character)")
        if fenced := _FENCED.fullmatch(text.rstrip()):
            text = fenced[1]
        if certain:
            return text, []
        example = re.search(r"\w{0,12}[^\x00-\x7f]\w{0,12}", text)
        seen = f", as in {quoted(example[0])}" if example else ""
        return text, [f"Not UTF-8, so read as {chosen}{seen}. If that is wrong, save the file as UTF-8."]

    def unreadable(self, otherwise: str) -> InputError:
        what = _OTHER_PROGRAMS.get(Path(self.name).suffix.lower(), otherwise)
        return InputError(f"{self.name} is {what}, which cannot be read. Save it as CSV UTF-8 or as .xlsx.")

    def too_long(self) -> InputError:
        return InputError(f"{self.name} has more than {MAX_ROWS:,} rows, which is the limit. Use part of it.")


def read_source(path: Path | str) -> Source:
    """The file at `path`, or standard input for `-`."""
    name = "standard input" if str(path) == "-" else str(path)
    try:
        if str(path) == "-":
            content = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with Path(path).open("rb") as file:
                content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {name}. Check its name and folder.") from None
    except OSError as error:
        if Path(path).is_dir():
            raise InputError(f"{name} is a folder. Name a CSV or .xlsx file.") from None
        raise InputError(f"{name} cannot be read: {error.strerror}.") from None
    source = Source(name, content)
    if len(content) > MAX_BYTES:
        raise InputError(f"{name} is larger than {MAX_BYTES // 10**6} MB, which is the limit. Use part of it.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.unreadable("an old or password-protected Excel workbook")
    if content.startswith((b"%PDF-", b"\x1f\x8b")) and not source.package:
        raise source.unreadable("a PDF or a compressed file")
    return source


def _unicode_form(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:_SAMPLE:2].count(0), content[1:_SAMPLE:2].count(0)
    if abs(even - odd) > min(len(content), _SAMPLE) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    text = content.decode(errors="replace")
    faults, accents = text.count("\ufffd"), len(text) - len(text.encode("ascii", errors="ignore"))
    damaged = accents >= 5 * faults  # UTF-8 with a stray byte is to be reported, not read as another code page
    return "utf-8" if damaged or content.startswith(codecs.BOM_UTF8) or _decodes(content, "utf-8") else None


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes) -> str:
    """Western and Chinese text are told apart here, because detectors need more prose than a table holds."""
    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:500])
    runs = [len(run) for run in _HIGH_BYTES.findall(sample)]
    inside_words = len(re.findall(rb"(?<=[A-Za-z])[\x80-\xff]{1,2}(?=[A-Za-z])", sample))
    if _decodes(content, "cp932") and _KANA.search(sample.decode("cp932")):
        return "cp932"
    if max(runs) > 1 and inside_words < len(runs):
        pairs = re.findall(rb"[\x81-\xfe].", sample)
        common = {
            encoding: sum(first <= pair <= last and pair[1] >= lowest_trail for pair in pairs)
            for encoding, first, last, lowest_trail in _COMMON_CHARACTERS
            if _decodes(content, encoding)
        }
        enough = 0.3 if _decodes(content, "gb2312") else 0.6  # given names favour the rarer characters
        if common and max(common.values()) >= enough * len(pairs):
            return max(common, key=lambda encoding: common[encoding])
    if sum(runs) < 2 * len(runs) or inside_words == len(runs):
        on_a_mac = re.search(rb"[a-z][\x87-\x90\x9a\x9d\x9f][a-z]", sample) and not re.search(rb"[\xe0-\xff]", sample)
        return "mac-roman" if on_a_mac or not _decodes(content, "cp1252") else "cp1252"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_RARER_CODE_PAGES).best()
    return best.encoding if best else "gb18030" if _decodes(content, "gb18030") else "cp1252"
