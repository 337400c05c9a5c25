"""Which methods the law and a fuel's plugin give the bags of one case, and which comes first."""

from __future__ import annotations

from datetime import MAXYEAR
from functools import cache, cached_property

import attrs

from ..._host.registry import Owner
from ..._model import rules
from ..._model.formulas import Formula, ObstructedError
from ..._model.fuels import Case, Unavailable
from ..._model.law import PART_86, PART_1066, Law, Subject, Text
from ..._model.rows import Obstacle
from .methods import Method, Part86, Part1066
from .sheets import Sheet, other_sheets
from .table import OXYGENATES, WATER

_ONLY_IN_1066 = frozenset({"exhaust_volume", *(column.name for column in WATER)})


@attrs.frozen(eq=False, slots=False)
class Calculation:
    """How the bags of one case are calculated."""

    methods: list[Method]
    """The first gives the recomputed values."""
    case: Case
    plugin: str
    caveat: str
    source: Calculations
    owner: Owner

    @cached_property
    def sheets(self) -> list[Sheet]:
        """One for each method."""
        return [Sheet.of(method) for method in self.methods]

    @property
    def formulas(self) -> dict[str, Formula]:
        return self.sheets[0].formulas

    @cached_property
    def alternatives(self) -> dict[str, dict[str, Formula]]:
        """For each quantity, its other lawful formulas, by the reason for each."""
        others = dict(other_sheets(self.methods))
        return {
            name: {reason: sheet.formulas[name] for reason, sheet in others.items()}
            for name in self.formulas
        }

    def with_column(self, name: str) -> Calculation | Obstacle:
        """Return the calculation of a bag that has this column filled in too."""
        return self.source.of(self.owner, attrs.evolve(self.case, given=self.case.given | {name}))


class Calculations:
    """Bags that a plugin could not tell apart share one calculation."""

    def __init__(self, law: Law) -> None:
        self._law = law
        self.of = cache(self._of)

    def _of(self, owner: Owner, case: Case) -> Calculation | Obstacle:
        texts = self._texts(case)
        try:
            answers = [_method(text, owner, case) for text in texts]
        except ObstructedError as error:
            return error.obstacle
        found = [answer for answer in answers if isinstance(answer, tuple)]
        if not found:
            return _no_equations(owner, [a for a in answers if isinstance(a, Unavailable)])
        first, plugin = found[0]
        caveat = ""
        if first.text is not texts[0]:
            lack = f"The plugin {plugin} does not give {owner.fuel.name} by {texts[0].citation}"
            if texts[0] is PART_1066 and case.given & _ONLY_IN_1066:
                problem = f"{lack}, which this bag needs. Give each phase's grams in tests."
                return Obstacle(rules.NO_EQUATION, problem)
            caveat = f"{lack}, so {first.text.citation} was used."
        return Calculation([method for method, _ in found], case, plugin, caveat, self, owner)

    def _texts(self, case: Case) -> list[Text]:
        """Either is lawful in any year: 86.101(b) allows both through 2021, and then carryover."""
        known = [text for text in self._law.texts if text.subject is Subject.MASSES]
        usual = self._law.text(Subject.MASSES, case.model_year or MAXYEAR)
        if case.given & _ONLY_IN_1066:
            usual = PART_1066
        return sorted(known, key=lambda text: text is not usual)


def _method(text: Text, owner: Owner, case: Case) -> tuple[Method, str] | Unavailable | None:
    """Return the method, with the name of the plugin that answered for it."""
    answers = owner.ask("fuelecon_bags" if text is PART_86 else "fuelecon_composition", case=case)
    if not answers:
        return None
    answer, plugin = answers[0]
    if isinstance(answer, Unavailable):
        return answer
    if text is PART_86:
        return Part86(case.given, answer, plugin.name if plugin.third_party else ""), plugin.name
    oxygenates = tuple(gas for gas in OXYGENATES if f"{gas}_response" in case.given)
    return Part1066(case.given, answer, oxygenates), plugin.name


def _no_equations(owner: Owner, refusals: list[Unavailable]) -> Obstacle:
    if refusals:
        return Obstacle(rules.NO_EQUATION, refusals[0].reason)
    problem = (
        f"The plugin {owner.plugins[0].name} has no equations for the bags of "
        f"{owner.fuel.name}. Give each phase's grams in tests."
    )
    return Obstacle(rules.NO_EQUATION, problem)
