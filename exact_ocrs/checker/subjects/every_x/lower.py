"""The lower bound: each x has, in each factor and each order that the model may choose, a cell above it with flows."""

from fractions import Fraction

from ...cover.cells import require_complete, require_served
from ...cover.exchanges import require_enough_cells
from ...cover.factors import require_product
from ...cover.flows import axes_of
from ...cover.region import Region
from ...errors import Rejected, require, within
from ...limits import limit_states
from ...models._covering import Covering
from .reading import Cover, Factor


def require_outline(covering: Covering, factors: list[Factor]) -> None:
    """Reject the certificate unless its cells leave nothing out. Their flows are not looked at."""
    require_product(covering.constraint.family, [factor.elements for factor in factors])
    for number, factor in enumerate(factors):
        with within(f"factors[{number}]"):
            _require_factor_covered(covering, factor)


def require_flows(covering: Covering, factors: list[Factor], value: Fraction) -> None:
    """Reject the certificate unless every point of every cell has a scheme that reaches the value."""
    for factor_number, factor in enumerate(factors):
        for cover_number, cover in enumerate(factor.covers):
            with within(f"factors[{factor_number}]: covers[{cover_number}]"):
                _require_cover_served(covering, cover, value)


def _require_factor_covered(covering: Covering, factor: Factor) -> None:
    is_order_told = covering.told_orders is not None
    require(not (is_order_told and factor.symmetry.is_claimed), "symmetry does not apply when the order is known")
    # A symmetry can bring the order to a standard one, or x, but not both.
    may_cut = not covering.chooses_order
    region = Region(covering.constraint, factor.elements, factor.inequalities, factor.symmetry, may_cut)
    region.require_holds_every_x()
    if covering.chooses_order:
        _require_every_order(covering, factor)
    else:
        require(len(factor.covers) == 1, "a factor needs exactly one cover")
    for number, cover in enumerate(factor.covers):
        with within(f"covers[{number}]"):
            _require_region_covered(region, cover)


def _require_every_order(covering: Covering, factor: Factor) -> None:
    limit_states(len(factor.elements) ** 3)  # The orbits are found anew after each element.
    covered = {cover.elements for cover in factor.covers}
    for order in factor.symmetry.orders(factor.elements):
        if order not in covered:
            labels = [covering.constraint.elements.labels[i][:60] for i in order]
            raise Rejected(f"no cover has the order {labels}")


def _require_region_covered(region: Region, cover: Cover) -> None:
    for number, cell in enumerate(cover.cells):
        with within(f"cells[{number}]"):
            require_complete(cell.steps)
    region.require_below(axes_of(cover.moves), cover.corners)
    require_enough_cells(cover.corners, cover.heights, cover.exchanges, cover.cells)


def _require_cover_served(covering: Covering, cover: Cover, value: Fraction) -> None:
    conditions = covering.conditions(cover.elements, cover.moves)
    for number, cell in enumerate(cover.cells):
        with within(f"cells[{number}]"):
            require_served(cell, cover.corners, conditions, value)
