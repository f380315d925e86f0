"""How a check says no."""


class Rejection(Exception):  # noqa: N818
    """A claim that does not hold. The message says why."""


class Refutation(Rejection):
    """Not only is a reason faulty: an answer was seen that exceeds the bound."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejection(reason)


def refute_if(is_exceeded: object, answer: str) -> None:
    if is_exceeded:
        raise Refutation(f"{answer} exceeds the bound")
