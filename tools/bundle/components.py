"""What the bundle holds of other people's work: a folder of licences for each component, and a list of them all."""

import csv
import json
import re
import shutil
import sys
from collections.abc import Iterable, Mapping
from importlib.metadata import Distribution
from pathlib import Path
from typing import Any

_FIELDS = ("name", "version", "licence", "source")
_FACTS = "component.json"
_LICENCE_NAME = re.compile("licen[cs]e|copying|notice", re.IGNORECASE)


def record(folder: Path, facts: tuple[str, str, str, str], texts: Mapping[str, Path]) -> None:
    """`facts` are the name, version, licence and source. `texts` are the licences, by the name to give them."""
    if not texts:
        sys.exit(f"{facts[0]} comes without the text of its licence, so it cannot be shipped")
    (own := folder / facts[0]).mkdir(parents=True)
    for name, path in texts.items():
        shutil.copyfile(path, own / name)
    (own / _FACTS).write_text(json.dumps(facts), encoding="utf-8")


def record_conda_package(folder: Path, package: Mapping[str, Any]) -> None:
    texts = Path(package["extracted_package_dir"], "info/licenses")
    facts = (package["name"], package["version"], package["license"], "conda-forge")
    record(folder, facts, _by_name(texts, texts.rglob("*")))


def record_embeddable(folder: Path, version: str, licence: Path) -> None:
    record(folder, ("python", version, "Python-2.0", "python.org"), {licence.name: licence})


def record_distribution(folder: Path, info: Path) -> None:
    """`info` is an installed package's .dist-info folder."""
    metadata = Distribution.at(info).metadata
    classified = [each.rpartition(" :: ")[2] for each in metadata.get_all("Classifier", []) if "License ::" in each]
    stated = [*metadata.get_all("License-Expression", []), *classified, *metadata.get_all("License", []), "see text"]
    texts = [path for path in info.rglob("*") if _LICENCE_NAME.search(str(path.relative_to(info)))]
    source = "this project" if metadata["Name"] == "xlpension" else "PyPI"
    record(folder, (metadata["Name"], metadata["Version"], stated[0].splitlines()[0], source), _by_name(info, texts))


def write_list(folder: Path, path: Path) -> None:
    """Gathers the facts that were recorded in `folder` into one table."""
    records = sorted(folder.glob(f"*/{_FACTS}"), key=lambda each: each.parent.name.lower())
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([_FIELDS, *(json.loads(each.read_bytes()) for each in records)])
    for each in records:
        each.unlink()


def _by_name(parent: Path, paths: Iterable[Path]) -> dict[str, Path]:
    """Flattened, because Windows limits the length of a path."""
    names = {path: [part for part in path.relative_to(parent).parts if part != "licenses"] for path in paths}
    return {"-".join(parts): path for path, parts in names.items() if path.is_file()}
