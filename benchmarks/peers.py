"""The peers that run from Python, each as a process of its own: `python -m benchmarks.peers highs|storm FILE [C]`."""

import re
import sys
from fractions import Fraction
from pathlib import Path


def highs_optimum(path: Path, method: str) -> float:
    """The optimum of the exported LP, in floating point."""
    import highspy

    highs = highspy.Highs()
    statuses = [
        highs.setOptionValue("output_flag", False),
        highs.setOptionValue("solver", method),
        highs.readModel(str(path)),
        highs.run(),
    ]
    if highspy.HighsStatus.kError in statuses or highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise SystemExit("HiGHS found no optimum")
    return float(highs.getObjectiveValue())


def storm_decides(path: Path, c: Fraction) -> bool:
    """Whether Storm, in exact arithmetic, finds a c-selectable scheme."""
    import stormpy

    (template,) = re.findall(r"^// (multi\(.*\))$", path.read_text(), re.MULTILINE)
    program = stormpy.parse_prism_program(str(path))
    formula = template.replace(">=c ", f">={c.numerator}.0/{c.denominator}.0 ")
    question = stormpy.parse_property(formula, program)
    model = stormpy.build_model[stormpy.Rational](program, question)
    answer = stormpy.model_checking(model, question, environment=stormpy.environments.exact())
    return bool(answer[model.initial_states[0]])


if __name__ == "__main__":
    peer, file, argument = sys.argv[1:]
    print(highs_optimum(Path(file), argument) if peer == "highs" else storm_decides(Path(file), Fraction(argument)))
