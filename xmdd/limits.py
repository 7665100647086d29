"""The stated limits on what xmdd takes on."""

from dataclasses import dataclass, fields

from xmdd.errors import InputError, LimitError


@dataclass(frozen=True)
class Limits:
    """Bounds past which work is refused. Pass `limits=Limits(...)` to raise one.

    >>> Limits(gates=50_000_000).gates
    50000000
    """

    variables: int = 100_000
    """Inputs of a model."""
    nodes: int = 5_000_000
    """Nodes of a BDD."""
    gates: int = 10_000_000
    """T gates and two-qubit gates of a circuit, together."""
    outputs: int = 1_000_000
    """Outputs of a model."""
    file_size: int = 500_000_000
    """Bytes of a file, after decompression."""
    rows: int = 1 << 26
    """Rows of a truth table, which are also the calls that `from_function` makes."""
    signals: int = 5_000_000
    """Logic gates, cubes or clauses of a file, with its subcircuits expanded."""
    nesting: int = 100_000
    """Depth of an expression's parentheses, of subcircuits, or of Verilog's includes and calls."""
    effort: int = 1_000
    """Work spent on building a BDD, in millions of nodes visited."""
    tokens: int = 32_000_000
    """Words, numbers and signs of a file or an expression, and literals of its cubes."""
    steps: int = 12_000_000
    """Work spent on tracing a Python function, or on one of Verilog's constant functions."""
    width: int = 65_536
    """Bits of one value in a program or a Verilog design. Twice the inputs are always allowed."""
    yosys_seconds: int = 10
    """Processor time that Yosys may take to elaborate a design."""
    yosys_megabytes: int = 1_500
    """Memory that Yosys may take."""

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, bool) or not isinstance(value, int) or value < 1:
                raise InputError(
                    f"the limit {field.name} must be a positive integer, not {value!r}"
                )

    def check(self, name: str, amount: int, what: str) -> None:
        """Refuse `what` if its `amount` is past the limit called `name`."""
        if amount > getattr(self, name):
            raise LimitError(self.refusal(name, what))

    def refusal(self, name: str, what: str) -> str:
        """Say that `what` is past the limit called `name`, and how to raise it."""
        return (
            f"{what}, past the limit '{name}' of {getattr(self, name):,}; "
            f"raise it with --limit {name}=N, or limits=xmdd.Limits({name}=N)"
        )


DEFAULT_LIMITS = Limits()


def limits_or_default(limits: Limits | None) -> Limits:
    """Check the user's `limits=` argument."""
    if limits is not None and not isinstance(limits, Limits):
        raise InputError(f"limits must be an xmdd.Limits, not a {type(limits).__name__}")
    return limits or DEFAULT_LIMITS
