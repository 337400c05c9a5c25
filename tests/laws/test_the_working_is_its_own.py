"""Every working, in every output, starts from its record's cells and ends in its check's value."""

import json
import random
import re
from decimal import Decimal, localcontext

import pytest
from changes import with_mistakes

import lawful
from fuelecon_audit import audit, explain, write_html
from fuelecon_audit._model.numbers import CONTEXT
from fuelecon_audit._output.explanation import working_of


def is_near(shown, check):
    """A working shows its result before the last rounding, which for a cost is to $50."""
    value = check.recomputed
    digit = Decimal(1).scaleb(min(value.normalize().as_tuple().exponent, 1))
    step = Decimal(50) if check.quantity == "annual_cost" else digit
    return abs(Decimal(shown) - value) <= step * Decimal("0.56")  # it may be rounded twice


def evaluated(equation, inputs):
    """Put the page's inputs into the page's equation. Return None if it prints no expression."""
    *_, expression, _ = equation.split(" = ")
    values = dict(re.findall(r"(?:^|, )(.+?) = (-?[0-9.]+)(?: \(assumed\))?", inputs))
    names = "|".join(map(re.escape, sorted(values, key=len, reverse=True)))
    text = re.sub(names, lambda name: f"({values[name[0]]})", expression) if names else expression
    text = text.replace("×", "*").replace("−", "-").replace("^", "**")
    return None if equation.count(" = ") < 2 else eval(text, {"__builtins__": {}})


def assert_each_is_its_own(result, folder):
    write_html(result, folder / "page.html")
    page = (folder / "page.html").read_text("utf-8")
    data = json.loads(re.search(r'id="rows"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
    checks, tried = {(check.id, check.quantity): check for check in result.checks}, 0
    for cells in data["rows"]:
        row = {name: data["texts"][at] for name, at in zip(data["fields"], cells, strict=True)}
        check = checks[row["id"], row["quantity"]]
        if not row["equation"]:
            continue
        shown = row["equation"].rpartition(" = ")[2]
        value = evaluated(row["equation"], row["inputs"])
        assert value is None or value == pytest.approx(float(shown), rel=1e-4, abs=1e-3), row
        assert check.recomputed is None or is_near(shown, check), row
        tried += 1
    assert tried > len(result.checks) / 2


@pytest.mark.parametrize("seed", lawful.SEEDS[:2])
def test_the_working_is_the_checks_own(seed, tmp_path):
    result = audit(tables=with_mistakes(lawful.generate(seed), random.Random(seed)))
    assert_each_is_its_own(result, tmp_path)
    # The PDF, the page's full workings and `explain` all print these steps.
    for check in result.checks:
        with localcontext(CONTEXT):
            steps = working_of(check, 3) if check.recomputed is not None else []
        if steps:
            assert is_near(steps[-1].unrounded, check), explain(check)
            assert steps[-1].unrounded in explain(check, 1)
        for step in steps:
            symbols = [each.symbol for each in step.inputs]
            assert len(set(symbols)) == len(symbols), explain(check)


def test_it_is_in_a_real_guide_too(audited, tmp_path):
    assert_each_is_its_own(audited("2024-fe-guide.xlsx"), tmp_path)
