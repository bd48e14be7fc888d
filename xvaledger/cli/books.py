"""Commands that read the books."""

from datetime import date
from typing import Annotated

import typer

from xvaledger.cli.options import Db, Json, KnownAt, UpTo, opened, wants_json

app = typer.Typer()


@app.command()
def balances(
    context: typer.Context,
    as_of: UpTo = None,
    known_at: KnownAt = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Show the reserves and the account balances."""
    from xvaledger.reports.books import balances_report

    with opened(context, db) as log:
        report = balances_report(log, log.position(known_at), as_of or date.max)
    report.show(wants_json(context, as_json))


@app.command()
def journal(
    context: typer.Context,
    as_of: UpTo = None,
    known_at: KnownAt = None,
    run: Annotated[str | None, typer.Option(help="Only the entries of this run.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the journal entries."""
    from xvaledger.reports.books import journal_report

    with opened(context, db) as log:
        position = log.position(known_at)
        run_id = log.run(run, position).id if run else None
        report = journal_report(log.entries(position, as_of or date.max, run_id), position)
    report.show(wants_json(context, as_json))


@app.command()
def charges(
    context: typer.Context,
    as_of: UpTo = None,
    known_at: KnownAt = None,
    desk: Annotated[str | None, typer.Option(help="Only this flow desk's charges.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List what the flow desks have paid the XVA desk, or been paid."""
    from xvaledger.reports.books import charges_report

    with opened(context, db) as log:
        position = log.position(known_at)
        entries = log.entries(position, as_of or date.max, charges=True)
    wanted = [entry for entry in entries if desk in (None, entry.desk)]
    charges_report(wanted, position).show(wants_json(context, as_json))
