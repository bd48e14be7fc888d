"""Commands that run the engine."""

from pathlib import Path
from typing import Annotated

import typer

from xvaledger.cli.options import (
    AsOf,
    Db,
    Detail,
    Json,
    KnownAt,
    Paths,
    Workers,
    effort,
    opened,
    wants_json,
)

app = typer.Typer()


@app.command()
def value(
    context: typer.Context,
    as_of: AsOf,
    known_at: KnownAt = None,
    detail: Detail = False,
    paths: Paths = None,
    workers: Workers = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Value the book on a date. Nothing is recorded."""
    from valuation.booking.snapshot import read_snapshot
    from xvaledger.reports.valuations import value_report

    with opened(context, db) as log:
        snapshot = read_snapshot(log, as_of, known_at, paths)
    valuation = snapshot.value(effort(workers, detail))
    value_report(valuation, snapshot.position, detail).show(wants_json(context, as_json))


@app.command()
def close(
    context: typer.Context,
    as_of: AsOf,
    detail: Detail = False,
    workers: Workers = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Value the book, record the run, and post reserves and charges."""
    from valuation.booking.close import close
    from xvaledger.reports.valuations import close_report

    with opened(context, db) as log:
        closed = close(log, as_of, effort(workers, detail))
    close_report(closed, detail).show(wants_json(context, as_json))


@app.command()
def quote(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="JSON Lines of the proposed events.")],
    as_of: AsOf,
    known_at: KnownAt = None,
    paths: Paths = None,
    workers: Workers = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Price the incremental XVA of proposed events, upfront and running."""
    from ledger.intake.jsonl import read_files
    from valuation.booking.quote import quote
    from xvaledger.reports.valuations import quote_report

    with opened(context, db) as log:
        quoted = quote(log, read_files([file]), as_of, effort(workers), known_at, paths)
    quote_report(quoted).show(wants_json(context, as_json))


@app.command()
def replay(
    context: typer.Context,
    run: Annotated[str, typer.Argument(help="As printed by close, for example run:3.")],
    workers: Workers = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Recompute a recorded run from the log, and compare."""
    from ledger.errors import XvaError
    from valuation.booking.replay import replay
    from xvaledger.reports.valuations import replay_report

    with opened(context, db) as log:
        result = replay(log, run, effort(workers))
    replay_report(result).show(wants_json(context, as_json))
    if result.status == "different":
        raise XvaError(f"{result.recorded.id} does not replay.")
