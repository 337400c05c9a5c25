"""The letter's heading and its body, for the PDF and the Word file to set."""

from __future__ import annotations

import datetime

from .._model.text import listed, long_date
from .._words.letter.body import Body
from ..errors import OutputError
from .report import Report


class Letter(Body):
    salutation = "Dear Sir or Madam:"
    disclaimer = (
        "This letter is not a determination or a notification by the Administrator under 40 CFR "
        "600.312-08."
    )

    def __init__(
        self, report: Report, addressee: str | None, reply_by: datetime.date | None
    ) -> None:
        makers = sorted(filter(None, {check.manufacturer for check in report.result.checks}))
        if len(makers) > 1:
            fault = f"A letter goes to one manufacturer, and this covers {listed(makers, most=4)}."
            raise OutputError(
                f"{fault} Choose one with --manufacturer.",
                in_the_app=f"{fault} Choose one at the top of the page.",
            )
        super().__init__(report.result, reply_by)
        self.report, self.manufacturer = report, next(iter(makers), None)
        self.addressee = (addressee or self.manufacturer or "[Addressee]").replace("\\n", "\n")
        self.date = long_date(report.created)
        self.signer = report.cover.reviewer or "[Name and title]"

    @property
    def subject(self) -> str:
        maker, years = self.manufacturer, self.report.model_years
        text = f"Fuel economy values of {maker}" if maker else "Your fuel economy values"
        if years:
            noun = "model years" if len(years) > 1 else "model year"
            text += f", {noun} {listed(map(str, years), most=len(years))}"
        case = self.report.cover.case
        return f"{text} (case {case})" if case else text
