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
