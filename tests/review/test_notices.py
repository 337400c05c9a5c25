"""A notice only informs. Whatever a reviewer would have to act on is an item."""

import ast
from importlib import import_module

from support import ROOT

INFORM = {
    "FE305": "A plugin did not load. Each value that needed it is a gap.",
    "FE501": "A part of a file was skipped. If it holds numbers, it is also a gap.",
    "FE502": "A column is unknown. If it holds numbers, it is also a gap.",
    "FE503": "How a file was read.",
    "FE504": "Identical rows were checked once. In sales or production, that is also a gap.",
    "FE505": "A bad cell that nothing needs, in one of EPA's own files.",
    "FE510": "The user asked for another method.",
    "FE512": "A decision was not applied, so its item is still open.",
    "FE514": "A submission may cover some model types. A poorer vehicle left out is a claim.",
    "FE517": "Two manufacturers have similar names, and each was audited by itself.",
    "FE519": "Prices were inferred from EPA's Guide, whose values are then only screened.",
    "FE521": "A lead in EPA's own files.",
    "FE523": "A change between two rounds that improves nothing. One that does is an amendment.",
    "FE527": "One of our own reports lay in the folder.",
    "FE529": "An inferred price is in doubt, and the rows that need it are not checked.",
    "FE530": "A condition is not met, where no submitted value rests on it.",
    "FE531": "Another manufacturer was in an earlier round. This one's items are not touched.",
    "FE560": "One of EPA's Guides has no year. Each value that needs it is not checked.",
}


def codes_of_notices():
    """Yield the code of every notice that the source can make."""
    for path in sorted((ROOT / "fuelecon_audit").rglob("*.py")):
        calls = (n for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, ast.Call))
        for call in calls:
            if getattr(call.func, "id", "") in ("Notice", "Repeated", "Background"):
                code = ast.unparse(call.args[0])
                if code != "first.code":  # notices that are alike, joined into one
                    name = ".".join(path.relative_to(ROOT).with_suffix("").parts)
                    yield eval(code, vars(import_module(name.removesuffix(".__init__"))))


def test_every_notice_is_on_the_list_of_those_that_only_inform():
    assert set(codes_of_notices()) == set(INFORM)
