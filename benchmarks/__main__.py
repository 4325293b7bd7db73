"""Take timings and store them. Leave the machine alone meanwhile."""

import argparse
import datetime
import sys
import time
from pathlib import Path

import psutil

from benchmarks import store
from benchmarks.measurements import MEASUREMENTS, ROOT, SMOKE, Sizes, Skipped

STORED = ROOT / "nbs/studies/results/speed.json"


def _flags(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description=__doc__,
        epilog="\n".join(f"{name:<14}{measure.__doc__}" for name, measure in MEASUREMENTS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="the measurements to take (default: all)")
    parser.add_argument("--output", type=Path, default=STORED, help="default: nbs/studies/results/speed.json")
    parser.add_argument("--smoke", action="store_true", help="tiny sizes, only to see that it all runs")
    flags = parser.parse_args(arguments)
    if unknown := [name for name in flags.names if name not in MEASUREMENTS]:
        parser.error(f"there is no measurement {unknown[0]!r}. Choose from {', '.join(MEASUREMENTS)}.")
    if flags.smoke and flags.output.resolve() == STORED:
        parser.error("a smoke run measures nothing, so give it an --output of its own.")
    try:
        store.read(flags.output)
    except (ValueError, OSError) as error:
        parser.error(str(error))
    return flags


def main(arguments: list[str] | None = None) -> int:
    flags, failed = _flags(arguments), 0
    for name in flags.names or MEASUREMENTS:
        record = {
            "date": datetime.date.today().isoformat(),
            "machine": store.machine(),
            "busy_percent": psutil.cpu_percent(interval=1),  # other work, just before
            "smoke": flags.smoke,
        }
        start = time.perf_counter()
        try:
            record["found"] = MEASUREMENTS[name](SMOKE if flags.smoke else Sizes())
        except Skipped as reason:
            print(f"{name} was skipped: {reason}", flush=True)
            continue
        except OSError as error:
            failed += 1
            print(f"{name} failed, and nothing was stored for it: {error}", flush=True)
            continue
        store.add(flags.output, name, record)
        print(f"{name}: stored after {time.perf_counter() - start:.0f} s", flush=True)
        print(f"    {str(store.read(flags.output)[name]['found'])[:700]}", flush=True)
    print('To redraw the page: make notebooks ARGS="nbs/studies/09_speed.ipynb"')
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
