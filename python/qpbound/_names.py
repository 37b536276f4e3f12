"""The library's names and messages, as Python spells them."""

import re
from functools import cache


@cache
def snake_case(name: str) -> str:
    return re.sub("(?<=[a-z])[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


@cache
def camel_case(name: str) -> str:
    return re.sub("(?<=[a-z])_([a-z])", lambda match: match[1].upper(), name)


_PHRASES = {
    "`lower: null`": '"lower": None',
    "`lower: 0`": '"lower": 0',
    "`refine: false`": "`refine=False`",
    "{ variables } or { map }": '{"variables": …} or {"map": …}',
    "{ leastEigenvalue } with": "assume_eigenvalue:",
    "assume: { leastEigenvalue }": "assume_eigenvalue",
    "assume.leastEigenvalue": "assume_eigenvalue",
    "`assume`": "`assume_eigenvalue`",
    "a flat array, an ml-matrix Matrix, CSC, CSR, COO or { diagonal }": 'a sparse matrix or {"diagonal": d}',
    "fromOsqp takes": "OSQP's keys take",
    "fromOsqp": "the keys of OSQP alone",
    "fromQpsolvers": "the keys of qpsolvers alone",
    "fromQuadprog": "H, v, A, b, C and cLower",
    "--trace": "trace_file",
    "an object": "a dict",
    "null space": "null space",
    "null": "None",
    "undefined": "None",
    "true or false": "True or False",
    "is true": "is True",
    "is false": "is False",
    "Infinity": "inf",
    "NaN": "nan",
}
_OPTION = (
    "(?:relativeEpsilon|interiorPoint|maxIterations|keepIterates|everyCheck|traceFile"
    "|(?:checkTime|time|trace)Limit|on(?:Check|Progress|Hindsight))"
)
_PATTERN = re.compile(
    "|".join(
        [
            rf'(?P<option>^Unknown key "\w+" in the options|Did you mean "{_OPTION}"|\b{_OPTION}\b)',
            # Paths, and the user's names in their quotes, are matched so that they stay as they are.
            r"(?<= )(?:\w:)?[/\\]\S+",
            r'"(?:[^"\\]|\\.)*"',
            *(rf"(?<!\w){re.escape(phrase)}(?!\w)" for phrase in _PHRASES),
        ]
    )
)


def in_python_terms(message: str) -> str:
    return _PATTERN.sub(lambda it: snake_case(it[0]) if it["option"] else _PHRASES.get(it[0], it[0]), message)
