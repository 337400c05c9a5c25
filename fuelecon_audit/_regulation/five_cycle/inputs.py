"""What the 5-cycle equations take."""

from __future__ import annotations

from typing import NamedTuple

from ..measures import Rate


class Input(NamedTuple):
    name: str
    cycle: str
    phase: str | None
    symbol: str
    """As the regulation writes it, with a place for FE or CREE."""

    def column(self, rate: Rate) -> str:
        return f"{self.name}_{rate.name}"


INPUTS = {
    each.name: each
    for each in (
        Input("ftp", "ftp", None, "FTP {}"),
        *(Input(f"ftp_bag{n}", "ftp", n, f"Bag {n} {{}}_75") for n in "1234"),
        Input("ftp_bag12", "ftp", "1+2", "Bag 1/2 {}_75"),
        Input("ftp_bag34", "ftp", "3+4", "Bag 3/4 {}_75"),
        *(Input(f"cold_bag{n}", "cold_ftp", n, f"Bag {n} {{}}_20") for n in "123"),
        Input("us06", "us06", None, "US06 {}"),
        Input("us06_city", "us06", "city", "US06 City {}"),
        Input("us06_highway", "us06", "highway", "US06 Highway {}"),
        Input("hfet", "hfet", None, "HFET {}"),
        Input("sc03", "sc03", None, "SC03 {}"),
    )
}
