"""Time the whole `xva value` process against ORE's fastest mode, side by side."""

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarks.book import make_book
from benchmarks.case import Json
from benchmarks.events import events

TARGET_RATIO, TARGET_MEGABYTES = 20, 1024
# ORE's fastest mode values by regression, and both sides have Monte Carlo noise.
CVA_TOLERANCE, VALUE_TOLERANCE = 0.03, 0.01


@dataclass(frozen=True, slots=True)
class Timed:
    seconds: float
    megabytes: int
    output: str


def timed(module: str, *arguments: object) -> Timed:
    started = time.perf_counter()
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: {' '.join(command)}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return Timed(time.perf_counter() - started, usage.ru_maxrss * bytes_per_unit // 2**20, output)


def agreement(case: Json, ours: Json, theirs: Json) -> bool:
    """On the sets with no CSA, since ORE times collateral and scales thresholds differently."""
    gap = max(abs(ours["trades"][key]["value"] - npv) for key, npv in theirs["npv"].items())
    unsecured = [key for key, terms in case["netting_sets"].items() if not terms["csa"]]
    cva = [sum(side["netting_sets"][key]["cva"] for key in unsecured) for side in (ours, theirs)]
    print(f"Largest gap in a trade's value: {gap:.2g}")
    print(f"CVA with no CSA: {cva[0]:,.0f}, ORE {cva[1]:,.0f} ({cva[0] / cva[1] - 1:+.2%})")
    return bool(gap < VALUE_TOLERANCE and abs(cva[0] / cva[1] - 1) < CVA_TOLERANCE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trades", type=int, default=1000)
    parser.add_argument("--netting-sets", type=int, default=50)
    parser.add_argument("--paths", type=int, default=1024)
    parser.add_argument("--repeats", type=int, default=5, help="of xva value; the median counts")
    args = parser.parse_args()
    case = make_book(args.trades, args.netting_sets, seed=1)
    print(f"{args.trades:,} trades, {args.netting_sets:,} netting sets, {args.paths:,} paths,")
    print(f"quarterly for 30 years, on {os.cpu_count()} cores ({platform.machine()}).")

    with tempfile.TemporaryDirectory(prefix="xva-bench-") as scratch:
        book, case_file, result, ledger = (
            Path(scratch, n) for n in ("book", "case", "ore", "ledger")
        )
        book.write_text("\n".join(map(json.dumps, events(case))), encoding="utf-8")
        case_file.write_text(json.dumps(case), encoding="utf-8")
        timed("xvaledger", "--db", ledger, "init")
        timed("xvaledger", "--db", ledger, "import", book)
        value = ("--db", ledger, "value", "--as-of", case["as_of"], "--paths", args.paths, "--json")
        runs = [timed("xvaledger", *value) for _ in range(args.repeats)]
        ours = json.loads(timed("xvaledger", *value, "--detail").output)
        fastest_mode = ("--amc", "--threads", 2, "--paths", args.paths)
        ore = timed("benchmarks.ore", case_file, "--out", result, *fastest_mode)
        theirs = json.loads(result.read_text(encoding="utf-8"))

    agreed = agreement(case, ours, theirs)
    seconds, megabytes = median(run.seconds for run in runs), max(run.megabytes for run in runs)
    # ORE's own run is timed, without the driver that writes its input.
    ratio = theirs["wall_seconds"] / seconds
    print(
        f"{theirs['engine']} (AMC, 2 threads): {theirs['wall_seconds']:.1f} s, {ore.megabytes:,} MB"
    )
    print(f"xva value (whole process): {seconds:.2f} s, {megabytes:,} MB")
    print(f"{ratio:.1f} times faster. The target is {TARGET_RATIO} times, in under 1 GB.")
    if not agreed:
        sys.exit("The two engines do not agree.")
    if ratio < TARGET_RATIO or megabytes >= TARGET_MEGABYTES:
        sys.exit("The target is missed.")


if __name__ == "__main__":
    main()
