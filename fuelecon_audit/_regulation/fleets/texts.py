"""What is said of a value whose text of the law was replaced."""

from __future__ import annotations

import attrs

from ..._model.checks import Check, reworded
from ..._model.formulas import Blocked, Formula
from ..._model.law import Law, Subject
from ..._model.rows import Obstacle
from ..measures import CREE, MPG
from .codes import TEXT_UNKNOWN

STANDARDS = {MPG: Subject.CAFE_STANDARDS, CREE: Subject.CO2_STANDARDS}


def follows_replaced(subject: Subject, model_year: int) -> str:
    """Return what to say of a value that was calculated all the same, or nothing if it stands."""
    today = Law()
    later, last = today.displacing(subject, model_year), today.last_applied(subject, model_year)
    if later is None or last is None:
        return ""
    return f"{subject} were checked under {last.citation}, which {later.citation} has replaced."


@attrs.frozen(kw_only=True)
class Awaited(Obstacle):
    """A figure that the text in force has, and we do not."""

    what: str


def awaiting(what: str, why_and_where: str) -> Blocked:
    request = f"Supply {what}. {why_and_where}"
    return Blocked(obstacle=Awaited(code=TEXT_UNKNOWN, problem=request, what=what))


def awaited_by(check: Check) -> list[str]:
    return [each.what for each in check.trail.doubt.obstacles if isinstance(each, Awaited)]


def awaits_the_law(check: Check) -> bool:
    return bool(awaited_by(check))


def remarked(check: Check, remark: str) -> Check:
    """Return it with a sentence that its gap shows too."""
    trail = attrs.evolve(check.trail, detail=check.trail.doubt._replace(remark=remark))
    return reworded(attrs.evolve(check, trail=trail), f"{check.trail.finding} {remark}")


def beside_the_former(check: Check, former: Formula, name: str) -> Check:
    """The former figure is not given, since nobody should correct a value to it."""
    if check.reported is None or (value := former.attempt()) is None:
        return check
    verb = "equals" if value == check.reported else "differs from"
    title = check.trail.quantity.title.replace("credits", "credit balance")
    return remarked(
        check, f"For {name}, the reported {title} {verb} that of the rule which was replaced."
    )
