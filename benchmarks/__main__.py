"""python -m benchmarks [NAME...]: measures every benchmark, or those named, and prints a Markdown table."""

import importlib
import pkgutil
import subprocess
import sys

import benchmarks


def print_rows(name: str) -> None:
    for figure in importlib.import_module(f"benchmarks.{name}").measure():
        verdict = "" if not figure.target else "met" if figure.met else "missed"
        print(f"| {figure.name} | {figure.value:.3g}{figure.unit} | {figure.target} | {verdict} | {figure.detail} |")


def main(names: list[str]) -> None:
    if len(names) == 1:
        print_rows(names[0])
        return
    found = [entry.name for entry in pkgutil.iter_modules(benchmarks.__path__)]
    print("| figure | measured | target | | behind it |\n|---|---|---|---|---|", flush=True)
    # A process each, since a child's peak memory starts from its parent's.
    for name in names or [name for name in found if name not in ("__main__", "figure")]:
        subprocess.run([sys.executable, "-m", "benchmarks", name], check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
