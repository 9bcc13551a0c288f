"""The arrival models, one to a file. A new one needs its file, which defines `MODEL`, and a line below."""

from importlib import import_module

from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice

_FILES = (
    "fixed",
    "random_order",
    "offline",
    "worst",
    "unknown",
    "almighty",
    "forward_backward",
    "distribution",
    "free",
    "adaptive",
    "stationary",
)  # fmt: skip

_MODELS: list[ArrivalModel] = [import_module(f"{__name__}.{file}").MODEL for file in _FILES]
MODELS = {model.name: model for model in _MODELS}


def read_model(name: object) -> ArrivalModel:
    """The model of this name.

    >>> read_model("Random").meaning
    'a uniformly random order, seen as it unfolds (an RCRS)'
    """
    return MODELS[read_choice(name, "arrival model", MODELS)]
