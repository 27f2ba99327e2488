"""For each SQL function, what Python says it returns and how to draw its arguments.

An answer's type is the SQL result's: a Fraction stands for our BLOB. An answer that raises
ArithmeticError or ValueError stands for an SQL error. A drawn int or Fraction may be passed in any
form that reads as that number; anything else is passed as it is.

Each module here is a topic. It may have SCALARS, a list of references; AGGREGATES, from a name to a
function of a list of values; and TESTED_ELSEWHERE, from a name to the test module that covers it.
"""

from importlib import import_module
from pkgutil import iter_modules

SCALARS, AGGREGATES, TESTED_ELSEWHERE = [], {}, {}

for found in iter_modules(__path__):
    topic = import_module(f"{__name__}.{found.name}")
    SCALARS += getattr(topic, "SCALARS", [])
    AGGREGATES.update(getattr(topic, "AGGREGATES", {}))
    TESTED_ELSEWHERE.update(getattr(topic, "TESTED_ELSEWHERE", {}))
