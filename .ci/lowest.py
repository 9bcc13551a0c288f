"""Prints the requirements in pyproject.toml, with those of the named extras, each pinned to its lower bound."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
requirements = list(project["dependencies"])
for extra in sys.argv[1:]:
    requirements += project["optional-dependencies"][extra]
for requirement in requirements:
    if ">=" not in requirement:
        sys.exit(f"{requirement} declares no lower bound")
    print(requirement.replace(">=", "=="))
