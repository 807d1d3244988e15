"""The fishmort command. Each subcommand imports what it needs, so that --help stays quick."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from app.problems import Refusal

if TYPE_CHECKING:
    from app.settings import Settings

cli = typer.Typer(
    help="Mortality estimates from fish survey data.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    cli(prog_name="fishmort")


def _show_version(wanted: bool) -> None:
    if wanted:
        from app import __version__

        print(f"fishmort {__version__}")
        raise typer.Exit


@cli.callback()
def _common(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    pass


@cli.command()
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")] = 8000,
    workers: Annotated[int | None, typer.Option(min=1, help="How many long jobs run at once.")] = None,
) -> None:
    """Run the service."""
    from app.jobs.worker import use_one_blas_thread

    use_one_blas_thread()
    from app.api import server

    with _starting(workers=workers) as settings:
        server.serve(settings, host, port)


@cli.command()
def estimate(
    estimator: Annotated[str, typer.Argument(help="Its id; see fishmort estimators.")],
    file: Annotated[
        Path | None, typer.Argument(help="Text, a workbook or a JSON request; - for standard input.")
    ] = None,
    option: Annotated[
        list[str] | None, typer.Option("--option", "-o", metavar="NAME=VALUE", help="An option; lists take commas.")
    ] = None,
    column: Annotated[list[str] | None, typer.Option(metavar="NAME=HEADER", help="Your header for a column.")] = None,
    group_by: Annotated[list[str] | None, typer.Option(metavar="COLUMN", help="Fit each group apart.")] = None,
    read: Annotated[
        list[str] | None, typer.Option(metavar="NAME=VALUE", help="A read setting, such as sheet=2.")
    ] = None,
    label: Annotated[str | None, typer.Option(help="Your name for the job.")] = None,
    output: Annotated[Format, typer.Option("--format", help="How to print the result.")] = Format.table,
) -> None:
    """Run one estimator on a file. Exits with 1 if it has no answer, and 2 if the input is refused."""
    from app.jobs.worker import use_one_blas_thread

    use_one_blas_thread()
    from app.commands import estimate as command

    with _refusals():
        pairs = command.pairs(option or [], column or [], read or [], group_by or [], label)
        job = command.run_here(estimator, command.content_of(file), pairs)
    command.show(job, output.value)
    if job["status"] != "succeeded":
        _fail(job["error"]["message"] if job["error"] else f"The job was {job['status']}.", 1)


@cli.command()
def estimators(estimator: Annotated[str | None, typer.Argument(metavar="[ID]")] = None) -> None:
    """List the estimators, or show one's columns, options and assumptions."""
    from rich.console import Console

    from app import catalog
    from app.reports import terminal

    with _refusals():
        if estimator is None:
            terminal.print_catalog(Console(), catalog.CATALOG.values())
        else:
            terminal.print_entry(Console(), catalog.find(estimator))


@contextmanager
def _starting(**overrides: Any) -> Iterator["Settings"]:
    from pydantic import ValidationError

    from app.jobs.database import StartupError
    from app.settings import Settings

    try:
        settings = Settings(**{name: value for name, value in overrides.items() if value is not None})
    except ValidationError as error:
        _fail("\n".join(f"FISHMORT_{str(item['loc'][0]).upper()}: {item['msg']}." for item in error.errors()), 2)
    try:
        yield settings
    except StartupError as error:
        _fail(str(error), 1)


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        _fail("\n".join(map(str, refusal.problems)), 2)


def _fail(message: str, status: int) -> NoReturn:
    for line in message.splitlines():
        print("Error:", "".join(c if c.isprintable() else repr(c)[1:-1] for c in line), file=sys.stderr)
    raise typer.Exit(status)
