"""Rules for parties, netting sets and their CSAs."""

from dataclasses import replace
from typing import Any

from ledger.events.base import Event
from ledger.events.csa import CsaAmended, CsaSigned, CsaTerminated, CsaTerms
from ledger.events.parties import NettingSetOpened, PartyChanged, PartyRegistered, RatingChanged
from ledger.state.book import Book, NettingSet, Party, Refusal


def register_party(book: Book, event: PartyRegistered) -> None:
    if event.party in book.parties or event.party in book.aliases:
        raise Refusal("party", f"party {event.party} is already registered")
    details = {name: value for name, value in event if name not in Event.model_fields}
    _describe(book, Party(event.party), details)


def change_party(book: Book, event: PartyChanged) -> None:
    _describe(book, book.party(event.party), event.given())


def change_rating(book: Book, event: RatingChanged) -> None:
    _describe(book, book.party(event.party), {"rating": event.rating})


def _describe(book: Book, party: Party, details: dict[str, Any]) -> None:
    details.pop("party", None)
    if details.get("parent"):
        details["parent"] = book.party(details["parent"], "parent").id
        if party.id in book.group_of(details["parent"]):
            raise Refusal("parent", f"{party.id} would be its own parent")
    aliases = details["aliases"] = {**party.aliases, **(details.get("aliases") or {})}
    for alias in aliases.values():
        owner = alias if alias in book.parties else book.aliases.get(alias, party.id)
        if owner != party.id:
            raise Refusal("aliases", f"{alias} already names the party {owner}")
    for alias in party.aliases.values():
        book.aliases.pop(alias, None)
    book.aliases.update(dict.fromkeys(aliases.values(), party.id))
    book.parties[party.id] = replace(party, **details)


def open_netting_set(book: Book, event: NettingSetOpened) -> None:
    if event.netting_set in book.netting_sets:
        raise Refusal("netting_set", f"netting set {event.netting_set} is already open")
    party = book.trading_party(event.counterparty, "counterparty")
    book.netting_sets[event.netting_set] = NettingSet(event.netting_set, party.id)


def terms_of(netting_set: NettingSet) -> CsaTerms:
    if netting_set.csa is None:
        raise Refusal("netting_set", f"netting set {netting_set.id} has no CSA")
    return netting_set.csa


def sign_csa(book: Book, event: CsaSigned) -> None:
    netting_set = book.trading_set(event.netting_set)
    if netting_set.csa:
        raise Refusal("netting_set", f"{netting_set.id} already has a CSA: use csa_amended")
    book.netting_sets[netting_set.id] = replace(netting_set, csa=event.terms)


def amend_csa(book: Book, event: CsaAmended) -> None:
    netting_set = book.trading_set(event.netting_set)
    amended = terms_of(netting_set).amended(event.terms)
    book.netting_sets[netting_set.id] = replace(netting_set, csa=amended)


def terminate_csa(book: Book, event: CsaTerminated) -> None:
    """Collateral stays where it is until its return is recorded."""
    netting_set = book.trading_set(event.netting_set)
    terms_of(netting_set)
    book.netting_sets[netting_set.id] = replace(netting_set, csa=None)
