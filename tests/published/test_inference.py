"""Finding a year's prices from the costs that were calculated with them."""

from decimal import Decimal as D

from fuelecon_audit._published.guide.inference import Cost, price


def test_a_price_is_every_cent_that_gives_the_costs_ties_included():
    # $1,775 to $1,825 round to $1,800, and 500 gallons cost those at $3.55 and $3.65.
    assert price([Cost(D(1800), D(500), "A")] * 3) == (D("3.55"), D("3.65"))


def test_other_rows_narrow_it_and_a_wrong_one_does_not():
    costs = [
        Cost(D(1800), D(500), "A"),
        Cost(D(3600), D(1000), "A"),
        Cost(D(3600), D(1000), "A"),
        Cost(D(900), D(500), "A"),
    ]
    assert price(costs) == (D("3.58"), D("3.62"))


def test_two_rows_are_too_few():
    assert price([Cost(D(1800), D(500), "A")] * 2) is None
