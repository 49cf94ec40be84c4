#!/usr/bin/env python3
"""Turns a copy of an earlier release into its integration tests alone, which use today's library.

usage: released_tests.py RELEASE TODAY, both folders. The manifests in RELEASE are overwritten.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

LIBRARIES = ("clifford-algebra", "clifford-core")


def packages(workspace: Path) -> dict[str, Any]:
    command = ["cargo", "metadata", "--no-deps", "--format-version=1"]
    metadata = json.loads(subprocess.check_output(command, cwd=workspace))
    return {package["name"]: package for package in metadata["packages"]}


def table(header: str, entries: dict[str, Any]) -> str:
    """A TOML table of strings, booleans and lists, which JSON spells the same way."""
    lines = (f"{key} = {json.dumps(value)}\n" for key, value in entries.items())
    return f"{header}\n{''.join(lines)}\n"


def manifest(package: dict[str, Any], today: dict[str, Any]) -> str:
    name, features = package["name"], sorted(package["features"])
    own = [feature for feature in features if feature != "default"]
    discovery = {f"auto{kind}": False for kind in ("lib", "bins", "examples", "tests", "benches")}
    text = table("[package]", {"name": f"{name}-tests", "edition": package["edition"], **discovery})
    text += table("[features]", {"default": own, **{feature: [] for feature in own}})

    wanted = {name: features}
    versions: dict[str, str] = {}
    for dependency in package["dependencies"]:
        defaults = ["default"] if dependency["uses_default_features"] else []
        wanted.setdefault(dependency["name"], []).extend(dependency["features"] + defaults)
        versions[dependency["name"]] = dependency["req"]
    for crate, names in wanted.items():
        entries: dict[str, Any] = {
            "default-features": "default" in names,
            "features": sorted(set(names) - {"default"}),
        }
        if crate in today:
            entries["path"] = str(Path(today[crate]["manifest_path"]).parent)
        else:
            entries["version"] = versions[crate]
        text += table(f"[dependencies.{crate}]", entries)

    for target in package["targets"]:
        if target["kind"] == ["test"]:
            text += table("[[test]]", {"name": target["name"], "path": target["src_path"]})
    return text


def main(release: Path, today: Path) -> None:
    old, new = packages(release), packages(today)
    paths = [Path(old[name]["manifest_path"]) for name in LIBRARIES]
    members = [str(path.parent.relative_to(release)) for path in paths]
    for name, path in zip(LIBRARIES, paths):
        workspace = table("[workspace]", {"members": members}) if path.parent == release else ""
        path.write_text(workspace + manifest(old[name], new))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*(Path(folder).resolve() for folder in sys.argv[1:]))
