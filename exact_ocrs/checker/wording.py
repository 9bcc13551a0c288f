"""The parts of the sentence. Nothing here decides a verdict.

The sentence names every choice that a certificate makes and that its value depends on. A choice is spelled out exactly,
or else named by its key and a digest. It is never cut or rounded, so different choices give different sentences.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from .fields import FiniteField, spell_polynomial
from .problem import Problem
from .reading import SHOWN_DIGITS, Json, bits, is_short, number, show
from .reals import Tree, enclose

_MOST_CHARACTERS = 200
_DIGEST_LENGTH = 16
# A spelling, or None if it is too long.
Spelling = str | None


def of_setting(problem: Problem, certificate: Json) -> str:
    """The instance with its moduli, and x, which is a choice if the instance has `values`."""
    instance = certificate["instance"]
    fields = _joined(_extension_fields(instance), " and ")
    if fields is None:
        fields = f"the fields {_pointer('instance.of', instance['of'])}"
    over = f" over {fields}" if fields else ""
    x = "x"
    if "values" in instance:
        vector = _vector(problem.x)
        x = f"x = {vector}" if vector else f"the x {_pointer('ex_ante_proof.x', certificate['ex_ante_proof']['x'])}"
        x += ", one optimum of the ex-ante relaxation,"
    where = "in the relaxation" if problem.relaxed else "in the polytope"
    return f"On this {instance['kind']} instance of {problem.n} elements{over}, with {x} {where}"


def of_amount(low: Fraction, high: Fraction) -> str:
    """Bounds are rounded outward, so what is printed is true."""
    if low < high:
        return f"lies between {_rounded(low, upward=False)} and {_rounded(high, upward=True)}"
    return f"is exactly {low}" if is_short(low) else f"is exactly the stated value, {show(low)}"


def of_constant(text: str, constant: Tree) -> str:
    spelled = " ".join(text.split())
    if len(spelled) <= _MOST_CHARACTERS:
        return spelled
    named = f"the constant {_pointer('claim.constant', text)}"
    with suppress(ZeroDivisionError):  # So few digits may not suffice to enclose it.
        named += f", which {of_amount(*enclose(constant, 2 * SHOWN_DIGITS))},"
    return named


def of_order(problem: Problem, written: Json) -> str:
    names = _names(problem, problem.whole_order(written))
    return f"the order {_pointer('order', written)}" if names is None else f"the order ({names})"


def of_decomposition(problem: Problem, certificate: Json) -> str:
    """Where the prices of `threshold` come from."""
    if "decomposition" in certificate["instance"]:
        return "the instance's decomposition"
    terms = (_phrase("{} {}", _exact(weight), _set(problem, chosen)) for weight, chosen in problem.decompositions[0])
    return f"the decomposition {_joined(terms, ' + ') or _pointer('decompositions', certificate['decompositions'])}"


def of_witness(problem: Problem, witness: Json) -> str:
    spellings: dict[str, Callable[[Json], Spelling]] = {
        "active": lambda names: _set(problem, problem.set(names, "active")),
        "drawn": lambda names: _set(problem, problem.set(names, "drawn")),
        "element": lambda name: _names(problem, [problem.element(name)]),
        "time": lambda time: _exact(number(time, "the time")),
    }
    parts = (_phrase("{} = {}", key, spell(witness[key])) for key, spell in spellings.items() if key in witness)
    spelled = _joined(parts, ", ")
    return f"the witness ({spelled})" if spelled else f"the witness {_pointer('witness', witness)}"


def of_algorithms(problem: Problem, certificate: Json) -> str:
    entries = certificate["algorithms"]
    members = [_algorithm(problem, entry, f"algorithms[{k}]") for k, entry in enumerate(entries)]
    if len(entries) == 1:
        described = members[0]
    else:
        weights = (_exact(number(entry["weight"], "a weight")) for entry in entries)
        spelled = _joined((_phrase("{} of {}", *term) for term in zip(weights, members)), " + ", 2 * _MOST_CHARACTERS)
        pointer = _pointer("algorithms", entries)
        described = f"the mixture [{spelled}]" if spelled else f"the mixture of {len(entries)} algorithms {pointer}"
    if any(entry["name"] == "threshold" for entry in entries):
        described += f" with prices from {of_decomposition(problem, certificate)}"
    return described


def _algorithm(problem: Problem, entry: Json, key: str) -> str:
    name = entry["name"]
    if name in ("scheme", "table"):
        return f"the {name} listed {_pointer(key, entry)}"
    parameters = []
    if "alpha" in entry:
        alpha = _phrase("alpha = {}", _exact(number(entry["alpha"], "alpha")))
        parameters.append(alpha or f"the alpha {_pointer(f'{key}.alpha', entry['alpha'])}")
    elif name == "threshold":
        parameters.append("alpha = 1 - exp(t - 1) at time t")
    if "y" in entry:
        y = _phrase("y = {}", _vector(problem.numbers(entry["y"], "y")))
        parameters.append(f"run on substituted values {y or _pointer(f'{key}.y', entry['y'])}")
    return f"{name} ({', '.join(parameters)})" if parameters else str(name)


def _extension_fields(constraint: Json) -> Iterator[str]:
    """Each field that has a modulus, be it the default one."""
    for part in constraint.get("of", []):
        yield from _extension_fields(part)
    if constraint.get("field", "Q") != "Q":
        field = FiniteField(constraint)
        if field.degree > 1:
            yield f"GF({field.order}) modulo {spell_polynomial(field.modulus)}"


def _pointer(key: str, value: Json) -> str:
    text = json.dumps(_integers_as_text(value), sort_keys=True, separators=(",", ":"))
    return f"at `{key}` (digest {hashlib.sha256(text.encode()).hexdigest()[:_DIGEST_LENGTH]})"


def _integers_as_text(value: Json) -> Json:
    """Since `json` refuses to write a long integer."""
    if isinstance(value, dict):
        return {key: _integers_as_text(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [_integers_as_text(entry) for entry in value]
    return format(Decimal(value)) if type(value) is int else value


def _exact(value: Fraction) -> Spelling:
    return str(value) if is_short(value) else None


def _vector(values: Sequence[Fraction]) -> Spelling:
    return _phrase("({})", _joined(map(_exact, values), ", "))


def _set(problem: Problem, chosen: int) -> Spelling:
    return _phrase("{{{}}}", _names(problem, bits(chosen)))


def _names(problem: Problem, elements: Sequence[int]) -> Spelling:
    """All but plain words are quoted and escaped, so that no label can pass for a part of the sentence."""
    names = (problem.labels[i] for i in elements)
    return _joined((name if re.fullmatch(r"[A-Za-z0-9_]+", name) else json.dumps(name) for name in names), ", ")


def _phrase(template: str, *parts: Spelling) -> Spelling:
    return None if None in parts else template.format(*parts)


def _joined(parts: Iterable[Spelling], separator: str, most: int = _MOST_CHARACTERS) -> Spelling:
    kept = []
    for part in parts:
        if part is None:
            return None
        kept.append(part)
        if len(separator.join(kept)) > most:
            return None
    return separator.join(kept)


def _rounded(bound: Fraction, upward: bool) -> str:
    if is_short(bound):
        return str(bound)
    binary_size = bound.numerator.bit_length() - bound.denominator.bit_length()
    places = SHOWN_DIGITS - binary_size * 30103 // 100_000  # A bit is 0.30103 digits.
    digits, rest = divmod(bound.numerator * 10 ** max(0, places), bound.denominator * 10 ** max(0, -places))
    if upward and rest:
        digits += 1
    return str(Decimal(f"{digits}e{-places}"))
