"""Third parties' fuels, methods and checks: 40 CFR 600.113-12(p)."""

from ..._engine.topics import Topic
from .checks import check
from .codes import CODES

TOPIC = Topic(codes=CODES, check=check)
