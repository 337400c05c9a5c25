"""Each built-in fuel's equations for the manual, found by asking its hooks about many cases."""

from decimal import Decimal
from itertools import product

from fuelecon_audit._host.registry import Registry
from fuelecon_audit._model.columns import POLLUTANTS
from fuelecon_audit._model.editions import EDITIONS
from fuelecon_audit._model.expressions import Term, write, write_symbol
from fuelecon_audit.plugin import Case, Constant, Equation

# Inputs whose presence changes which equations a plugin gives.
GIVEN = ("sulfur nmog nhv", "sulfur nmhc nhc", "sulfur nmog nhv ecf")
PLACES = (("ftp", None), ("ftp", "1"), ("hfet", None))


def answers(owner):
    """Each equation that a hook gives, with its edition, or None for a fuel property's."""
    moles = [column.name for column in owner.fuel.columns if column.name.startswith("mole_")]
    for edition, year, given, (cycle, phase) in product(EDITIONS, (2016, 2020), GIVEN, PLACES):
        case = Case(
            fuel=owner.fuel.name, fuel_as_written=owner.fuel.name, edition=edition, model_year=year,
            cycle=cycle, phase=phase, given=frozenset([*given.split(), *moles]),
        )  # fmt: skip
        found = [answer for answer, _ in owner.ask("fuelecon_fuel_economy", case=case)]
        for each, _ in owner.ask("fuelecon_cree", case=case):
            found += [each.cree, each.opt_cree]
        yield from ((each, edition) for each in found if isinstance(each, Equation))
        for determinations, _ in owner.ask("fuelecon_fuel_properties", case=case):
            yield from ((each.equation, None) for each in determinations)


def steps(equation, symbols):
    """The equation in symbols, after those that it is made of."""
    terms = []
    for name in equation.inputs:
        source = equation.bindings.get(name, name)
        if isinstance(source, Constant):
            terms.append(Term(source.value))
            continue
        if isinstance(source, Equation):
            yield from steps(source, symbols)
        symbol = source.symbol if isinstance(source, Equation) else symbols[source]
        terms.append(Term(Decimal(100), symbol))  # any value will do that no equation refuses
    expression = write(Term.of(equation.function(*terms)))
    yield equation, f"{write_symbol(equation.symbol)} = {expression}"


def section(owner):
    fuel = owner.fuel
    symbols = {c.name: c.symbol or c.name for c in (*POLLUTANTS.values(), *fuel.columns)}
    rows = {}
    for top, edition in answers(owner):
        for equation, text in steps(top, symbols):
            title = f"{equation.title} (*unconfirmed*)" if equation.unconfirmed else equation.title
            row = rows.setdefault((edition is None, equation.title, text), [title, text, {}, {}])
            row[2][equation.earlier.get(edition, equation.citation).removeprefix("40 CFR ")] = None
            row[3][edition or "Analysis"] = None
    facts = {
        "Also written": ", ".join(fuel.aliases),
        "EPA fuel codes": ", ".join(map(str, fuel.epa_codes)),
        "Its own inputs": ", ".join(f"`{column.name}`" for column in fuel.columns),
        "Our screening ranges": "; ".join(f"`{r.name}` {r.low} to {r.high}" for r in fuel.screens),
    }
    lines = [f"### `{fuel.name}`", "", *(f"- {k}: {v}" for k, v in facts.items() if v), ""]
    lines += ["| What | Equation | Citation | Editions |", "|---|---|---|---|"]
    for _, (title, text, citations, editions) in sorted(rows.items(), key=lambda row: row[0][0]):
        lines.append(f"| {title} | `{text}` | {', '.join(citations)} | {', '.join(editions)} |")
    return "\n".join(lines)


def fuels():
    return "\n\n".join(map(section, Registry(third_party=False).owners))
