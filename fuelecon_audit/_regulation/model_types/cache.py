"""Finding each average only once. Whatever is kept of those of 600.206 to 600.209 is here."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import attrs

from ..._engine.reliance import Memory
from ..._engine.topics import Audit
from ..._model.formulas import Formula
from ..five_cycle.choices import LawfulChoices
from ..five_cycle.mistakes import NO_MISTAKE, Mistake
from .averages import Averages
from .sales import Node, SalesTree
from .series import Series


class AverageCache:
    def __init__(self, audit: Audit) -> None:
        self._tree = audit[SalesTree]
        self._made: dict[tuple[LawfulChoices, Mistake], Averages] = {}

    def under(self, choices: LawfulChoices, mistake: Mistake = NO_MISTAKE) -> Averages:
        averages = self._made.get((choices, mistake))
        if averages is None:
            complete = self._with_nothing_omitted(choices, mistake)
            averages = _CachedAverages(self._tree, choices, mistake, complete)
            self._made[choices, mistake] = averages
        return averages

    def _with_nothing_omitted(self, choices: LawfulChoices, mistake: Mistake) -> Averages | None:
        """Return None if these omit nothing themselves."""
        if not (choices.omitted or mistake.omitted_test or mistake.omitted_configuration):
            return None
        return self.under(
            attrs.evolve(choices, omitted=frozenset()),
            attrs.evolve(mistake, omitted_test=None, omitted_configuration=()),
        )


class _CachedAverages(Averages):
    """An omission changes only the levels above it. The rest are taken from `complete`."""

    def __init__(
        self, tree: SalesTree, choices: LawfulChoices, mistake: Mistake, complete: Averages | None
    ) -> None:
        super().__init__(tree, choices, mistake)
        self._complete = complete
        self._changed = {above for node in self._with_omissions() for above in node.lineage()}
        self._known = Memory()

    def tested(self, node: Node, series: Series) -> Formula | None:
        # A base level serves many model types, so none of them is in a node's lineage.
        if self._complete and node.level != "model_type" and node not in self._changed:
            return self._complete.tested(node, series)
        return self._known.recall((node, series), partial(super().tested, node, series))

    def _with_omissions(self) -> Iterator[Node]:
        for test in (*self.choices.omitted, self._mistake.omitted_test):
            yield from self._tree.holding.get(test, ())
        path = self._mistake.omitted_configuration
        if path and (node := self._tree.find(None, path)):
            yield node
