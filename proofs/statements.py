"""The statements of Lee and Singla's paper, each with what it claims."""

from exact_ocrs.testing import Paper

STATEMENTS = {
    "Definition 1.2": (
        "A c-selectable scheme selects a feasible set of active elements, and each element i with probability at "
        "least c x_i."
    ),
    "Equation (1)": "The ex-ante relaxation is worth at least what the prophet earns, on any family.",
    "Section 1.1, OCRS to prophet": "A c-selectable online scheme earns at least c times the ex-ante relaxation.",
    "Section 1.1, halving": "In rank 1, ignoring each element on a fair coin is 1/4-selectable in any order.",
    "Theorem 1.4": (
        "On any downward-closed family, algorithms that earn c times the ex-ante relaxation mix to a c-selectable "
        "scheme, in a fixed or a random order."
    ),
    "Theorem 1.5": (
        "On a matroid, an online algorithm earns 1/2 of the ex-ante relaxation in any order, and 1 - 1/e of it in "
        "random order."
    ),
    "Corollary 1.6": (
        "Every matroid has a 1/2-selectable scheme for each known order, and a (1 - 1/e)-selectable one for random "
        "order."
    ),
    "Optimality of 1/2": (
        "No constant over 1/2 is possible in a fixed order, as two elements with x = (1 - epsilon, epsilon) show."
    ),
    "Optimality of 1 - 1/e": (
        "On n equal elements in rank 1, no scheme beats 1 - (1 - 1/n)^n, even offline, and that tends to 1 - 1/e."
    ),
    "Hat example": (
        "The Hat's x lies in the graphic polytope, and a rule that ignores the matroid's structure starves the "
        "base edge."
    ),
    "Correlation gap": (
        "On a matroid, the ex-ante relaxation can approach e/(e - 1) times what the prophet earns, and never "
        "exceeds that."
    ),
    "Section 2.1, LP duality": (
        "The best selectability of a mixture of algorithms equals the least, over all values, of the best "
        "algorithm's ratio."
    ),
    "Section 2.1, dual as prophet": (
        "If each i is worth y_i with probability x_i, and x is in the polytope, the ex-ante relaxation is the sum "
        "of x_i y_i."
    ),
    "Section 2.2, ellipsoid": (
        "The algorithms that the ellipsoid method meets are enough for a mixture that is (c - epsilon)-selectable."
    ),
    "Section 2.2, running time": "The reduction takes polynomial time.",
    "Equation (2)": (
        "y_i is the mean of i's value within its top x_i quantile, so the relaxation is the sum of x_i y_i."
    ),
    "Section 3.1, distribution": (
        "Some distribution on independent sets holds each i with probability x_i, and v-hat is y on a set drawn from "
        "it."
    ),
    "Definitions 3.1 and 3.2": (
        "R(A, v-hat) is the best value left once A is contracted, and the base price of i is the mean fall of R when "
        "i joins A."
    ),
    "Lemma 3.3": (
        "An algorithm for Bernoulli values earns as much on general ones, if it treats the top quantile as active."
    ),
    "Theorem 3.4": (
        "On a matroid, in any order, accepting values over half their base price earns at least 1/2 of the relaxation."
    ),
    "Section 3.3, alpha = 1/2": (
        "With any other constant share of the base price, the algorithm can earn less than 1/2."
    ),
    "Lemma 3.5": "The expected revenue is alpha times the fall of the residual, r(0) - r(n).",
    "Lemma 3.6": "The expected utility is at least (1 - alpha) r(n).",
    "Equation (3)": (
        "The expected utility is at least the expected surplus of the best remaining set over its thresholds."
    ),
    "Equation (4)": "The expected surplus of the best remaining set is at least (1 - alpha) r(n).",
    "Claim 3.7, Equation (5)": (
        "The thresholds of a set that extends A add up to at most alpha times the mean remaining value."
    ),
    "Theorem 3.8": (
        "On a matroid, in random order, accepting values over alpha(t) times their base price earns at least 1 - 1/e "
        "of the relaxation."
    ),
    "Section 3.4, alpha(t)": (
        "The only solution of 1 - alpha + alpha' = 0 with alpha(1) = 0 is alpha(t) = 1 - exp(t - 1)."
    ),
    "Claim 3.9": "The expected revenue is minus the integral of alpha(t) r'(t).",
    "Lemma 3.10": "The expected utility is at least the integral of (1 - alpha(t)) r(t).",
    "Equation (6)": (
        "The set accepted before i arrives is independent of i's value, so v-hat may stand for v in i's utility."
    ),
    "Equation (7)": (
        "The utility of i, arriving at t, is at least its expected margin in the best remaining set, whenever it "
        "arrives."
    ),
    "Lemma 3.11": (
        "Fixing i's arrival at t cannot lower its expected margin in the best remaining set. The checks are of a "
        "repair, which takes the margin's positive part."
    ),
    "Claim 3.12": "The base prices of a set that extends the accepted one add up to at most the mean remaining value.",
    "Theorem A.1": "In rank 1, Alaei's magician is 1/2-selectable in any known order.",
    "Equation (8)": (
        "The magician reaches i with probability r_i, and then considers it with the probability q_i that makes "
        "r_i q_i = alpha."
    ),
    "Theorem A.2": (
        "In rank 1 and random order, accepting an active i at time t with probability exp(-t x_i) is (1 - "
        "1/e)-selectable."
    ),
    "Equation (9)": (
        "That scheme considers i with probability the integral of exp(-t x_i) times the chance of reaching time t."
    ),
}
NOT_CHECKED = {"Section 2.2, running time": "no finite run bears on asymptotic time, and ours is exponential"}

paper = Paper("Lee and Singla", STATEMENTS, NOT_CHECKED)
