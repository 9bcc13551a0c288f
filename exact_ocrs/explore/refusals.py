"""What a census, a sweep or a report refuses before any work, given `batches`, `exclusive` or `joint`."""

from exact_ocrs.algorithms import read_algorithm
from exact_ocrs.errors import InputError
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.presentation.dependence import keys_in
from exact_ocrs.problems.fields import Document
from exact_ocrs.questions.question import Question


def refuse_for_every_x(document: Document) -> None:
    """A cover of the polytope is one for independent elements."""
    _refuse(document, "every x: it")


def refuse_for_model(document: Document, model: ArrivalModel) -> None:
    """Only a model that orders batches can take any of the keys."""
    if model.batch_order is None:
        *others, last = (name for name, each in MODELS.items() if each.batch_order is not None)
        _refuse(document, f"the arrival model {model.name}, unlike {', '.join(others)} and {last},")


def refuse_for_question(document: Document, question: Question) -> None:
    """Its model must take the keys, and so must any algorithm."""
    refuse_for_model(document, question.model)
    if question.algorithm is not None:
        algorithm = read_algorithm(question.algorithm)
        if not algorithm.takes_batches:
            _refuse(document, f"the algorithm {algorithm.name}")


def _refuse(document: Document, user: str) -> None:
    keys = " and ".join(map(repr, keys_in(document)))
    if keys:
        raise InputError(f"{user} needs independent elements that arrive one by one, but the instance has {keys}")
