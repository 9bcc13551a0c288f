"""The ground set: the elements' labels, and the way between labels and positions."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.fields import by_index, has_default_index, is_list, is_series, read_labels, read_sequence
from exact_ocrs.problems.labels import ByLabel, find_label, read_label, require_told_apart

T = TypeVar("T")
_LABELS_IN_A_MESSAGE = 8
_MEMBERS_IN_A_MESSAGE = 30


class Ground:
    """The labels of the elements, and the translation between labels and positions."""

    def __init__(self, labels: Sequence[str]) -> None:
        require_told_apart(labels, "elements")
        self.labels = tuple(labels)
        self.size = len(self.labels)
        self._position = {label: i for i, label in enumerate(self.labels)}

    def label(self, value: object, place: str) -> str:
        """The label of the element that the value names."""
        label = find_label(value, self._position)
        if label is not None:
            return label
        known = ", ".join(map(quoted, self.labels[:_LABELS_IN_A_MESSAGE]))
        if self.size > _LABELS_IN_A_MESSAGE:
            known += ", ..."
        stranger = read_label(value, place)
        raise InputError(f"{place}: {quoted(stranger)} is not an element; the elements are {known or 'none'}")

    def position(self, value: object, place: str) -> int:
        """The position of the element that the value names."""
        return self._position[self.label(value, place)]

    def read_set(self, value: object, place: str) -> int:
        """The set of the listed elements, as a bit mask."""
        return mask_of(self.positions(value, place))

    def read_order(self, value: object, place: str) -> tuple[int, ...]:
        """The positions of the listed elements, which must be all of them."""
        order = tuple(self.positions(read_sequence(value, place), place))
        if len(order) < self.size:
            missing = min(set(range(self.size)) - set(order))
            raise InputError(f"{place}: the element {quoted(self.labels[missing])} is missing")
        return order

    def read_each(self, value: object, place: str, read: Callable[[Any, str], T], shared: bool = True) -> list[T]:
        """One entry for each element: from a list, a table by label or, if `shared`, one for all."""
        self.note_unused_index(value, place)
        value = by_index(value)
        if isinstance(value, Mapping):
            entries = dict(zip(self.read_order(list(value), place), value.values()))
            listed = [entries[i] for i in range(self.size)]
        elif is_list(value) or not shared:
            listed = read_sequence(value, place)
        else:
            return [read(value, place)] * self.size
        if len(listed) != self.size:
            raise InputError(f"{place}: its length is {len(listed)}, but there are {self.size} elements")
        return [read(entry, f"{place} of element {quoted(label)}") for entry, label in zip(listed, self.labels)]

    def note_unused_index(self, value: object, place: str) -> None:
        """The index 0, 1, 2, ... of a Series could also have been meant as labels, if those are the labels."""
        if is_series(value) and has_default_index(value):
            from_zero = [str(i) for i in range(self.size)]
            if set(self.labels) == set(from_zero) and list(self.labels) != from_zero:
                note(f"{place}: the Series is matched by position, so its first entry goes to element {self.labels[0]}")

    def names(self, chosen: int) -> list[str]:
        """The labels of a set."""
        return self.in_order(members(chosen))

    def in_order(self, order: Iterable[int]) -> list[str]:
        """The labels of these positions."""
        return [self.labels[i] for i in order]

    def by_label(self, entries: Iterable[T]) -> dict[str, T]:
        """One entry for each element, as a dictionary for users."""
        return ByLabel(zip(self.labels, entries))

    def braces(self, chosen: int) -> str:
        """The set as it appears in a message."""
        names = self.names(chosen)
        shown = ", ".join(names[:_MEMBERS_IN_A_MESSAGE])
        if len(names) > _MEMBERS_IN_A_MESSAGE:
            shown += f", ... ({len(names)} in all)"
        return "{" + shown + "}"

    def positions(self, value: object, place: str) -> list[int]:
        """The positions of the listed elements, which must all differ."""
        return [self._position[label] for label in read_labels(value, place, self.label)]
