"""The chart of accounts."""

XVA_DESK = "xva"
INTERDESK = "interdesk"

RESERVE = "reserve:"
RESERVE_MOVEMENT = "pnl:reserve:"
CHARGE = "pnl:charge:"
