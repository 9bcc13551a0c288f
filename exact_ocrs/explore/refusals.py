"""What a census or a sweep refuses before any work, where `batches`, `exclusive` or `joint` would spoil every row."""

from exact_ocrs.errors import InputError
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.presentation.dependence import keys_in
from exact_ocrs.problems.fields import Document


def refuse_for_every_x(document: Document) -> None:
    """A cover of the polytope is one for independent elements."""
    _refuse(document, "every x: it")


def refuse_for_model(document: Document, model: ArrivalModel) -> None:
    """Only a model that orders batches can take any of the keys."""
    if model.batch_order is None:
        *others, last = (name for name, each in MODELS.items() if each.batch_order is not None)
        _refuse(document, f"the arrival model {model.name}, unlike {', '.join(others)} and {last},")


def _refuse(document: Document, user: str) -> None:
    keys = " and ".join(map(repr, keys_in(document)))
    if keys:
        raise InputError(f"{user} needs independent elements that arrive one by one, but the instance has {keys}")
