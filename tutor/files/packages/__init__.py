"""Reading the data files of Stata, SPSS and R, with their value labels. The libraries are an optional extra."""

import warnings

from solutions.errors import InputError
from tutor.files.cells import cleaned
from tutor.files.packages.r import from_r
from tutor.files.packages.readstat import from_readstat
from tutor.files.packages.variables import cells_of, check_size
from tutor.files.source import Source
from tutor.files.table_reader import FileTable


def read_package(source: Source, wanted: str | None, encoding: str | None) -> FileTable:
    """Rows are numbered from 1, as these programs show them."""
    notes: list[str] = []
    try:
        with warnings.catch_warnings(action="ignore"):
            variables = from_r(source, wanted, notes) if source.package == "R" else from_readstat(source, encoding)
    except ImportError:
        raise InputError(
            f"{source.name} is {'a Stata' if source.package == 'Stata' else f'an {source.package}'} file, which needs "
            "two more packages.\nInstall them with: python -m pip install pyreadstat rdata. Or save the data as CSV."
        ) from None
    except InputError:
        raise
    except Exception as error:  # each library fails in its own ways on a damaged file
        raise source.unreadable(f"damaged, or not data from {source.package}") from error
    check_size(source, max((len(variable.values) for variable in variables), default=0), len(variables))
    rows = list(zip(*(cells_of(variable, notes) for variable in variables), strict=True))
    kept = [i for i, row in enumerate(rows) if any(row)]
    if not kept:
        raise InputError(f"{source.name} holds no data.")
    header = [cleaned(variable.name or "") for variable in variables]
    return FileTable(source.name, header, [rows[i] for i in kept], [i + 1 for i in kept], notes, ",", header_number=0)
