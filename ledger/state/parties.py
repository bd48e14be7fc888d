"""Rules for parties, netting sets and their CSAs."""

from dataclasses import replace

from ledger.events.csa import CsaAmended, CsaSigned, CsaTerminated, CsaTerms
from ledger.events.parties import NettingSetOpened, PartyRegistered
from ledger.state.book import Book, NettingSet, Party, Refusal


def register_party(book: Book, event: PartyRegistered) -> None:
    if event.party in book.parties:
        raise Refusal("party", f"party {event.party} is already registered")
    book.parties[event.party] = Party(
        event.party, event.name, event.lei, event.rating, event.sector, event.region
    )


def open_netting_set(book: Book, event: NettingSetOpened) -> None:
    if event.netting_set in book.netting_sets:
        raise Refusal("netting_set", f"netting set {event.netting_set} is already open")
    book.trading_party(event.counterparty, "counterparty")
    book.netting_sets[event.netting_set] = NettingSet(event.netting_set, event.counterparty)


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
