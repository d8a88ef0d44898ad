"""Load and save an instance in any of the file types."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from itpbench.atomic import replacing, write_atomically
from itpbench.errors import InputError
from itpbench.files.json_format import from_json, to_json
from itpbench.files.layout import names_both_margins
from itpbench.files.options import Reading
from itpbench.files.route_header import find_route_list
from itpbench.files.routes import from_routes
from itpbench.files.sheets import from_sheets, parts_of
from itpbench.files.source import read_source, the_one_that_fits
from itpbench.files.table import CellGrid
from itpbench.files.tableau import from_tableau, is_tableau
from itpbench.files.text import naming
from itpbench.files.understood import Understood
from itpbench.files.writing import write_tableau
from itpbench.instance import Instance

SUFFIXES = (".json", ".csv", ".tsv", ".txt", ".xlsx")


def load(path: str | Path, *, balanced: bool | None = None, **reading_options: Any) -> Instance:
    """Read an instance from JSON or a table. Its name defaults to the file's stem.

    Parameters
    ----------
    balanced
        True for ITP= or False for ITP≤, whatever the file says.
    reading_options
        `decimal`, `sheet`, `encoding`, `dates`, `empty`, `header`, `labels`, `margins`,
        `tolerance` and `skip` settle what a file leaves open; see docs/formats.md.

    Raises
    ------
    InputError
        With the file, the place and the cause.
    """
    return named_after(path, understand(path, balanced=balanced, **reading_options).instance)


def named_after(path: str | Path, instance: Instance) -> Instance:
    if instance.name is not None:
        return instance
    # A file's name need not be valid Unicode, but a label must be.
    return instance.replace(name=Path(path).stem.encode(errors="replace").decode())


def load_unnamed(path: str | Path, *, balanced: bool | None, **reading_options: Any) -> Instance:
    """Read an instance, and add nothing that the file does not say."""
    return understand(path, balanced=balanced, **reading_options).instance


def understand(path: str | Path, *, balanced: bool | None, **reading_options: Any) -> Understood:
    """Read an instance, with what there is to say about its file."""
    reading = Reading.of(reading_options)
    with naming(path):
        source = read_source(path, reading)
        if isinstance(source, str):
            found = Understood(from_json(source, bool(reading.empty)), "JSON")
        else:
            found = _from_tables(source, reading, path)
    if balanced is None:
        return found
    return replace(found, instance=found.instance.replace(balanced=balanced))


def _from_tables(tables: list[CellGrid], reading: Reading, path: str | Path) -> Understood:
    """A sheet that holds a whole instance goes before sheets that each hold a part."""
    parts = parts_of(tables) if len(tables) > 1 else {}
    in_parts = parts.get("cost") and (parts["supply"] or parts["demand"])
    if in_parts and not any(map(names_both_margins, tables)) and not _has_tableau(parts, reading):
        found = from_sheets(parts, reading, path)
    else:
        table = the_one_that_fits(tables, lambda sheet: is_tableau(sheet, reading))
        routes = find_route_list(table)
        found = (
            from_routes(table, routes, {}, reading, path)
            if routes
            else from_tableau(table, reading, path)
        )
    unused = [table.sheet for table in tables if table.filled.any() and not table.roles.any()]
    skipped = [*found.skipped, *(f"sheet {title!r}" for title in unused)]
    return replace(
        found, skipped=[*skipped, *([f"{reading.skip} as asked"] if reading.skip else [])]
    )


def _has_tableau(parts: dict[str, list[CellGrid]], reading: Reading) -> bool:
    """A tableau that names one margin may pass for a list of amounts, if the other is absent."""
    with suppress(InputError):
        sheets = [sheet for own in parts.values() for sheet in own]
        return not all(parts.values()) and any(is_tableau(sheet, reading) for sheet in sheets)
    return False


def save(instance: Instance, path: str | Path) -> None:
    """Write an instance atomically, in the type that the suffix names."""
    suffix = check_suffix(path)
    with naming(path):
        if suffix == ".json":
            write_atomically(path, to_json(instance))
            return
        with replacing(path) as scratch:
            write_tableau(instance, scratch, suffix)


def check_suffix(path: str | Path) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: the name must end in one of {', '.join(SUFFIXES)}")
    return suffix
