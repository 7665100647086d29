"""Compares a model with Python itself, and not by way of xmdd's own check."""

import warnings

import xmdd


def quietly(function, widths, **options):
    with warnings.catch_warnings(action="ignore"):
        return xmdd.from_program(function, widths, **options)


def as_plain(value):
    """A result with lists for NumPy's arrays, as a model decodes it."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(map(as_plain, value))
    return value


def assert_agrees_at(model, function, assignment):
    try:
        with warnings.catch_warnings(action="ignore"):
            expected = as_plain(function(**model.decode_inputs(assignment)))
    except (Exception, SystemExit):
        assert model.evaluate(assignment) == 0
    else:
        assert model.decode_outputs(model.evaluate(assignment)) == expected


def assert_means_what_python_means(function, widths):
    model = quietly(function, widths)
    for assignment in range(1 << len(model.inputs)):
        assert_agrees_at(model, function, assignment)
