import random
import warnings

import pytest

import xmdd

BINARY = ["+", "-", "*", "//", "%", "&", "|", "^", "<", "<=", "==", "!=", ">", "and", "or"]
FORMS = [
    *(f"({{}} {operator} {{}})" for operator in BINARY),
    *("(-{})", "(~{})", "(not {})", "abs({})", "min({}, {})", "max({}, {})", "({} ** 2)"),
    *("({} << ({} & 3))", "({} >> ({} & 7))", "({} if {} else {})", "({} < {} <= {})"),
    *("({}).bit_count()", "({}).bit_length()", "divmod({}, {})[1]", "pow({}, {} & 3, 11)"),
    *("({} in (1, {}))", "sum(v for v in ({}, {}) if v > 1)", "all([{}, {}])", "row[{} & 1]"),
    *("xmdd.lookup([3, -1, 4, 1, 5], {})", "helper({}, row)"),
]
HELPER = """
import xmdd
def helper(v, row):
    if v & 2:
        return v >> 1
    row[0] = (row[1] + v) % 8
    return row[0]
"""


def expression(rng, depth):
    if not depth or rng.random() < 0.2:
        return rng.choice(["x", "y", "z", "t", f"({rng.randint(-5, 9)})"])
    form = rng.choice(FORMS)
    return form.format(*(expression(rng, depth - 1) for _ in range(form.count("{}"))))


def statements(rng, depth, in_loop):
    for _ in range(rng.randint(1, 3)):
        kind, value = rng.randrange(9 if depth else 5), expression(rng, 2)
        if kind < 2:
            yield f"{rng.choice('xyt')} {rng.choice(['=', '+=', '^='])} {value} % 23"
        elif kind == 2:
            yield f"row[{rng.choice(['0', '1', 'z & 1'])}] = {value}"
        elif kind == 3:
            yield rng.choice(["row = row[::-1]", "row, other = other, row", "other = [t, x]"])
        elif kind == 4:
            leave = ["break", "continue"] * in_loop + [f"return {expression(rng, 1)}, row"]
            yield f"if {value}: {rng.choice(leave)}"
        else:
            is_loop = kind == 8
            for head in ("for _ in range(2):" if is_loop else f"if {value}:", "else:"):
                yield head
                is_inside = in_loop or (is_loop and head != "else:")
                yield from ("    " + line for line in statements(rng, depth - 1, is_inside))


def check_program(seed, folder):
    rng = random.Random(seed)
    body = ["t, row, other = 1, [x, 2], [y, z]", *statements(rng, 2, False)]
    body.append(f"return {expression(rng, 3)}, row")
    text = HELPER + "def f(x, y, z):\n" + "".join(f"    {line}\n" for line in body)
    path, scope = folder / f"program{seed}.py", {}
    path.write_text(text)
    widths = {name: rng.choice([int, xmdd.Signed])(rng.randint(2, 4)) for name in "xyz"}
    with warnings.catch_warnings(action="ignore"):
        exec(compile(text, str(path), "exec"), scope)
        try:
            model = xmdd.from_program(scope["f"], widths)
        except xmdd.InputError as refusal:
            if "raises an exception on every input" in str(refusal) or "Error: " in str(refusal):
                return False
            raise
    for assignment in rng.sample(range(1 << len(model.inputs)), 64):
        try:
            expected = scope["f"](**model.decode_inputs(assignment))
        except (ZeroDivisionError, IndexError):
            assert model.evaluate(assignment) == 0, text
        else:
            assert model.decode_outputs(model.evaluate(assignment)) == expected, text
    return True


@pytest.mark.parametrize("start", range(0, 60, 20))
def test_random_programs_mean_what_python_means(start, tmp_path):
    assert sum(check_program(seed, tmp_path) for seed in range(start, start + 20)) >= 14
