"""The exported file: the definitions and the verified checker, then a witness, the instance and the claim."""

import re
from importlib import resources

from exact_ocrs.checker.core.problem import Decomposition, Problem, support
from exact_ocrs.checker.core.sets import members
from exact_ocrs.exports.coq.optimum import Optimum
from exact_ocrs.exports.coq.spelling import comment_text, fraction_text, long_list, set_text
from exact_ocrs.exports.coq.witness import decomposition_definition, witness_definitions
from exact_ocrs.limits import Budget

# The files of exact_ocrs/formal, each after those that it needs.
_LIBRARY = ("Definitions", "Sums", "Runs", "CheckCompute", "CheckValues", "CheckSound")
_OWN_IMPORT = re.compile(r"^From ExactOcrs Require .*\n", re.MULTILINE)

_HEADING = """\
(** This file was written by exact-ocrs, and needs only Coq and its standard library. Run coqc on it.

    Read the first part, "What the theorems mean", and the last, "The instance and the claim".
    Coq checks all that lies between them. *)
"""
_BY_COMPUTATION = "vm_cast_no_check (eq_refl true)."  # The kernel does the computation, once, at Qed.


def whole_file(optimum: Optimum, budget: Budget) -> str:
    """A file that needs only Coq's standard library."""
    return "\n".join([_HEADING, library_text(), claim_text(optimum, budget)])


def library_text() -> str:
    """The part that is the same in every file."""
    folder = resources.files("exact_ocrs") / "formal"
    sources = [(folder / f"{name}.v").read_text(encoding="ascii") for name in _LIBRARY]
    return _OWN_IMPORT.sub("", "\n".join(sources))


def claim_text(optimum: Optimum, budget: Budget) -> str:
    """The part that is about this optimum. What a reader needs comes last."""
    decomposition = _decomposition(optimum.problem)
    paragraphs = ["(** * The witness, which need not be trusted *)", *witness_definitions(optimum, budget)]
    if decomposition is not None:
        paragraphs.append(decomposition_definition(decomposition))
    paragraphs += [
        _legend(optimum),
        *_instance(optimum),
        _theorem(optimum, is_in_polytope=decomposition is not None),
        "Print Assumptions claim.",
    ]
    return "\n\n".join(paragraphs) + "\n"


def _decomposition(problem: Problem) -> Decomposition | None:
    """The certificate's proof that x is in the polytope. A relaxation has none, and reductions stand in for one."""
    if problem.constraint.relaxed or not problem.decompositions:
        return None
    return support(problem.decompositions[0])


def _legend(optimum: Optimum) -> str:
    lines = ["(** * The instance and the claim", ""]
    name = optimum.certificate["instance"].get("name")
    if name:
        lines += [f"    name: {comment_text(name)}", ""]
    lines.append("    element  label")
    lines += [f"    {i:7}  {comment_text(label)}" for i, label in enumerate(optimum.problem.elements.labels)]
    return "\n".join([*lines, "*)"])


def _instance(optimum: Optimum) -> list[str]:
    """In the words of Definitions.v and the standard library alone."""
    problem = optimum.problem
    maximal = long_list([set_text(each) for each in _maximal_sets(problem)])
    x = long_list([fraction_text(chance) for chance in problem.x])
    paragraphs = [
        f"Definition n : nat := {problem.n}.",
        f"Definition maximal_sets : list set := (\n{maximal})%nat.",
        "(** A set is feasible if it lies within a maximal one. *)\n"
        "Definition F : family := fun A => existsb (fun B => forallb (fun i => mem i B) A) maximal_sets.",
        f"(** Element i is active with probability x i. The fraction p / q is written p # q. *)\n"
        f"Definition x (i : nat) : Q := nth i (\n{x}) 0.",
    ]
    if optimum.order is not None:
        paragraphs.append(f"Definition order : list nat := {set_text(optimum.order)}%nat.")
    return paragraphs


def _maximal_sets(problem: Problem) -> list[list[int]]:
    feasible = {0}
    for i in range(problem.n):
        feasible |= {chosen | 1 << i for chosen in feasible if problem.family.feasible(chosen | 1 << i)}
    not_maximal = {chosen ^ 1 << i for chosen in feasible for i in members(chosen)}
    return sorted(map(members, feasible - not_maximal))


def _theorem(optimum: Optimum, is_in_polytope: bool) -> str:
    statements = []
    steps = []
    if is_in_polytope:
        statements.append("in_polytope n F x")
        steps.append(f"split. {{ apply (check_polytope_sound n F x the_decomposition). {_BY_COMPUTATION} }}")
    if optimum.order is None:
        orders = "random_order n"
        steps.append("refine (check_random_sound n maximal_sets x _ the_witness _).")
    else:
        orders = "fixed_order order"
        statements.append("is_order n order")
        steps.append("refine (check_fixed_sound n maximal_sets x order _ the_witness _).")
    statements += [
        "(forall i, (i < n)%nat -> 0 <= x i <= 1)",
        "downward_closed n F",
        f"best_selectability n F x ({orders}) ({fraction_text(optimum.value)})",
    ]
    statement = " /\\\n  ".join(statements)
    proof = "\n  ".join([*steps, _BY_COMPUTATION])
    return f"Theorem claim :\n  {statement}.\nProof.\n  {proof}\nQed."
