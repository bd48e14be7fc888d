"""Recording a batch: all of it or none."""

from dataclasses import dataclass
from datetime import date

from ledger.errors import BadInput, XvaError
from ledger.intake.documents import Batch
from ledger.state.admission import Admission, admit, named_ids
from ledger.store.log import Log


@dataclass(frozen=True, slots=True)
class Receipt:
    recorded: int
    repeats: int
    position: int


def check(log: Log, batch: Batch, position: int, until: date = date.max) -> Admission:
    """Raise every fault of the batch, of form and of substance, at once."""
    named = log.named(named_ids(batch.proposed), position)
    admission = admit(batch.proposed, log.inputs(position), named, position, until)
    if faults := batch.faults + admission.faults:
        raise BadInput(faults)
    return admission


def record(log: Log, batch: Batch, expected: int | None = None) -> Receipt:
    """A batch that was worked out from the log gives the position that it `expected` to follow."""
    with log.writing() as writer:
        if expected not in (None, writer.head):
            raise XvaError(
                "The log grew while this was worked out. Nothing was recorded: try again."
            )
        admission = check(log, batch, writer.head)
        writer.append([recorded.event for recorded in admission.new])
    return Receipt(len(admission.new), len(admission.repeats), writer.head)
