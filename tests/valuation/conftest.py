import pytest

from tests.stories import MONDAY, csa, opening, swap, trade
from tests.valuation.desk import WEEK


@pytest.fixture
def monday(books):
    """An opening book on two desks, closed on Monday."""
    books.record(
        *opening(),
        *WEEK,
        trade("T1", swap(notional=75e6)),
        trade("T2", swap("pay", notional=25e6, end="2029-04-02"), desk="treasury"),
        trade("T3", swap("pay"), "BOREAL"),
        csa("BOREAL", initial_margin={}),
    )
    books.close(MONDAY)
    return books
