"""The statements of Lee and Singla's paper, each with what it claims."""

from exact_ocrs.testing import Paper

STATEMENTS = {
    "Definition 1.2": "a solved scheme is a c-CRS",
    "Equation (1)": "the ex-ante relaxation bounds the prophet",
    "Section 1.1, OCRS to prophet": "a c-OCRS earns c times (1)",
    "Section 1.1, halving": "a 1/4-OCRS for rank 1",
    "Theorem 1.4": "ex-ante prophet inequalities give schemes",
    "Theorem 1.5": "1/2 and 1 - 1/e ex ante, on matroids",
    "Corollary 1.6": "a 1/2-OCRS and a (1 - 1/e)-RCRS",
    "Optimality of 1/2": "two elements allow only 1/(2 - epsilon)",
    "Optimality of 1 - 1/e": "n elements allow only 1 - (1 - 1/n)^n",
    "Hat example": "x is admissible, and greedy fails",
    "Correlation gap": "(1) is at most e/(e - 1) times the prophet",
    "Section 2.1, LP duality": "the primal and the dual agree",
    "Section 2.1, dual as prophet": "(1) is the sum of x y",
    "Section 2.2, ellipsoid": "few algorithms reach c - epsilon",
    "Section 2.2, running time": "the reduction takes polynomial time",
    "Equation (2)": "y is the mean of the top quantile",
    "Section 3.1, distribution": "v-hat has the marginals of v",
    "Definitions 3.1 and 3.2": "remaining values and base prices",
    "Lemma 3.3": "Bernoulli values suffice",
    "Theorem 3.4": "thresholds earn 1/2 in any order",
    "Section 3.3, alpha = 1/2": "no other constant does as well",
    "Lemma 3.5": "the revenue",
    "Lemma 3.6": "the utility",
    "Equation (3)": "utility covers the surplus of Opt",
    "Equation (4)": "that surplus covers (1 - alpha) r(n)",
    "Claim 3.7, Equation (5)": "thresholds are balanced",
    "Theorem 3.8": "thresholds earn 1 - 1/e in random order",
    "Section 3.4, alpha(t)": "1 - alpha + alpha' = 0 forces it",
    "Claim 3.9": "the revenue",
    "Lemma 3.10": "the utility",
    "Equation (6)": "v-hat may stand for v",
    "Equation (7)": "an element's utility, without conditioning",
    "Lemma 3.11": "the conditioning can be dropped",
    "Claim 3.12": "base prices are balanced",
    "Theorem A.1": "the magician is a 1/2-OCRS",
    "Equation (8)": "r q = alpha, and the recurrence for r",
    "Theorem A.2": "exp(-t x) gives a (1 - 1/e)-RCRS",
    "Equation (9)": "its integral",
}
NOT_CHECKED = {"Section 2.2, running time": "no finite run bears on asymptotic time, and ours is exponential"}

paper = Paper("Lee and Singla", STATEMENTS, NOT_CHECKED)
