"""Finding a year's prices from the costs that were calculated with them."""

from decimal import Decimal as D

from fuelecon_audit._published.guide.inference import price


def test_a_price_is_every_cent_that_gives_the_costs_ties_included():
    # $1,775 to $1,825 round to $1,800, and 500 gallons cost those at $3.55 and $3.65.
    assert price([(D(1800), D(500))] * 3) == (D("3.55"), D("3.65"))


def test_other_rows_narrow_it_and_a_wrong_one_does_not():
    costs = [(D(1800), D(500)), (D(3600), D(1000)), (D(3600), D(1000)), (D(900), D(500))]
    assert price(costs) == (D("3.58"), D("3.62"))


def test_two_rows_are_too_few():
    assert price([(D(1800), D(500))] * 2) is None
