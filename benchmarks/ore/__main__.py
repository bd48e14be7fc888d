"""Run a case through ORE, and write its trade values, profiles and adjustments as JSON."""

import argparse
import json
import resource
import tempfile
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import ORE

from benchmarks.case import (
    Json,
    margin_period,
)
from benchmarks.ore.market import conventions, market_files
from benchmarks.ore.portfolio import netting_set_xml, trade_xml
from benchmarks.ore.simulation import amc_engines, classic_engines, simulation_xml
from benchmarks.ore.xml import BANK, parameters, xml


def write_inputs(case: Json, folder: Path, args: argparse.Namespace) -> Path:
    """Write all ORE inputs into `folder` and return the path of the master file."""

    def files(contents: dict[str, str]) -> dict[str, str]:
        for name, text in contents.items():
            (folder / name).write_text(text, encoding="utf-8")
        return {name: name for name in contents}

    def analytic(kind: str, values: Json) -> str:
        common = {"active": True, "baseCurrency": case["base_currency"]}
        return xml(f'Analytic type="{kind}"', parameters(common | values))

    netting = (netting_set_xml(case, n, ns.get("csa")) for n, ns in case["netting_sets"].items())
    setup: Json = {"asofDate": case["as_of"], "inputPath": folder, "outputPath": folder / "out"}
    setup |= {"logFile": "log.txt", "logMask": 7, "nThreads": args.threads}
    setup |= {"observationModel": "Disable", "buildFailedTrades": False}
    setup |= files(market_files(case))
    setup |= files(
        {
            "conventionsFile": conventions(case),
            "pricingEnginesFile": classic_engines(case, 100),
            "portfolioFile": xml("Portfolio", *(trade_xml(case, t) for t in case["trades"])),
        }
    )
    simulation: Json = {"amc": args.amc, "amcTradeTypes": "Swap,FxForward,FxOption,Swaption"}
    simulation |= files(
        {
            "simulationConfigFile": simulation_xml(case, args),
            "amcPricingEnginesFile": amc_engines(args.paths),
        }
    )
    simulation["pricingEnginesFile"] = "pathEngines"
    files({"pathEngines": classic_engines(case, 12)})
    xva: Json = {"cva": True, "dva": True, "fva": True, "dvaName": BANK}
    xva |= {"fvaBorrowingCurve": "BORROW", "fvaLendingCurve": "LEND"}
    xva |= {"exposureProfiles": True, "exposureProfilesByTrade": False}
    xva |= {"calculationType": "NoLag" if margin_period(case) else "Symmetric"}
    xva |= files({"csaFile": xml("NettingSetDefinitions", *netting)})
    uses = ("lgmcalibration", "fxcalibration", "pricing", "simulation")
    master = xml(
        "ORE",
        Setup=parameters(setup),
        Markets=parameters(dict.fromkeys(uses, "default")),
        Analytics=analytic("npv", {}) + analytic("simulation", simulation) + analytic("xva", xva),
    )
    files({"ore.xml": master})
    return folder / "ore.xml"


def report_rows(app: Any, name: str) -> list[Json]:
    """Return the text and number columns of an in-memory ORE report, unrounded."""
    report = app.getReport(name)
    readers: dict[int, Callable[[int], Any]] = {1: report.dataAsReal, 2: report.dataAsString}
    columns = {
        report.header(i): readers[report.columnType(i)](i)
        for i in range(report.columns())
        if report.columnType(i) in readers
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def read_results(case: Json, app: Any) -> Json:
    npv = {row["TradeId"]: row["NPV(Base)"] for row in report_rows(app, "npv")}
    netting_sets = {}
    for row in report_rows(app, "xva"):
        if not row["TradeId"]:
            profile = report_rows(app, f"exposure_nettingset_{row['NettingSetId']}")[1:]
            netting_sets[row["NettingSetId"]] = {
                **{key.lower(): row[key] for key in ("CVA", "DVA", "FCA", "FBA")},
                **{key.lower(): [round(p[key], 2) for p in profile] for key in ("EPE", "ENE")},
            }
    return {
        "npv": {trade["id"]: npv[trade["id"]] for trade in case["trades"]},
        "grid": case["grid"],
        "netting_sets": netting_sets,
    }


def run(case: Json, args: argparse.Namespace) -> Json:
    """Run ORE, failing on any logged error: ORE itself drops a bad trade and carries on."""
    with tempfile.TemporaryDirectory(prefix="ore-") as folder:
        inputs = ORE.Parameters()
        inputs.fromFile(str(write_inputs(case, Path(folder), args)))
        app = ORE.OREApp(inputs, False)
        wall, cpu = time.perf_counter(), time.process_time()
        app.run()
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        log = (Path(folder) / "out" / "log.txt").read_text(encoding="utf-8").splitlines()
        if errors := [line for line in log if line.startswith(("ALERT", "CRITICAL", "ERROR"))]:
            raise RuntimeError("ORE reported errors:\n" + "\n".join(errors[:5]))
        return {
            "engine": f"ORE {version('open-source-risk-engine')}",
            "settings": {k: v for k, v in vars(args).items() if k not in ("case", "out")},
            "wall_seconds": round(wall, 2),
            "cpu_seconds": round(cpu, 2),
            "peak_memory_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
            **read_results(case, app),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--paths", type=int, default=8192)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--amc", action="store_true", help="value by regression, not repricing")
    parser.add_argument("--coarse", action="store_true", help="simulate 14 nodes per curve")
    parser.add_argument("--scramble", action="store_true", help="scramble the Sobol sequence")
    args = parser.parse_args()
    result = run(json.loads(args.case.read_text(encoding="utf-8")), args)
    args.out.write_text(json.dumps(result, indent=1) + "\n", encoding="utf-8")


main()
