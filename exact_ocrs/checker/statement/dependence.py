"""How the sentence names the batches, the exclusive sets and the laws. Nothing here decides a verdict."""

from ..core.constraint import Elements
from ..core.dependence import Dependence, Law
from ..reading.shapes import Json
from . import spelling
from .spelling import Spelling, pointer


def of_dependence(elements: Elements, dependence: Dependence, instance: Json) -> list[str]:
    """A phrase for each of the keys that says anything."""
    exclusive_count = sum(1 for group in instance.get("exclusive", []) if group)
    exclusive = dependence.laws[:exclusive_count]
    joint = dependence.laws[exclusive_count:]

    def named(key: str, parts: list[Spelling], separator: str) -> str:
        return spelling.joined(parts, separator) or pointer(f"instance.{key}", instance[key])

    phrases = []
    if "batches" in dependence.keys and dependence.batches:
        batches = [spelling.phrase("{{{}}}", spelling.names(elements, batch)) for batch in dependence.batches]
        phrases.append(f"the batches {named('batches', batches, ' ')}")
    if exclusive:
        sets = [spelling.subset(elements, law.elements) for law in exclusive]
        phrases.append(f"the exclusive sets {named('exclusive', sets, ' ')}")
    if joint:
        laws = [_of_law(elements, law) for law in joint]
        phrases.append(f"the joint laws {named('joint', laws, ' ')}")
    return phrases


def _of_law(elements: Elements, law: Law) -> Spelling:
    terms = (
        spelling.phrase("{} {}", spelling.exact(weight), spelling.subset(elements, active))
        for weight, active in law.outcomes
    )
    return spelling.phrase("({})", spelling.joined(terms, " + "))
