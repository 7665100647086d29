"""Puts a function's steps in order, and finds where paths meet and which variables are dead."""

from collections import Counter

from xmdd.frontend.programs.bytecode.steps import Action, CodeStep


def in_order(entry: CodeStep) -> list[CodeStep]:
    """The steps in a weak topological order (Bourdoncle, 1993), with a `LOOP` to end each loop.

    Each step comes before those that it leads to, but for the way back from a `LOOP`. A loop's
    steps stand together, before all that follows the loop.
    """
    ordered: list[CodeStep] = []
    pending = _components(entry, None)
    while pending:
        head, *others = component = pending.pop()
        if not others and (head.op is Action.LOOP or head not in head.successors()):
            head.order = len(ordered)
            ordered.append(head)
            continue
        latch = CodeStep(Action.LOOP)
        latch.line, latch.next = head.line, head
        for step in component:
            step.redirect(lambda each: latch if each is head else each)  # noqa: B023
        pending += _components(head, {*component, latch})
    return ordered


def _components(entry: CodeStep, within: set[CodeStep] | None) -> list[list[CodeStep]]:
    """The strongly connected parts, last first, each with its head in front (Tarjan, 1972)."""

    def successors(step: CodeStep) -> list[CodeStep]:
        following = () if step.op is Action.LOOP else step.successors()
        return [each for each in following if within is None or each in within]

    numbers, lowest, open_steps = {entry: 0}, {entry: 0}, [entry]
    stack, components = [(entry, successors(entry), 0)], []
    while stack:
        step, following, place = stack[-1]
        if following:
            other = following.pop()
            if other not in numbers:
                numbers[other] = lowest[other] = len(numbers)
                stack.append((other, successors(other), len(open_steps)))
                open_steps.append(other)
            elif other in lowest:
                lowest[step] = min(lowest[step], numbers[other])
            continue
        stack.pop()
        if stack:
            lowest[stack[-1][0]] = min(lowest[stack[-1][0]], lowest[step])
        if lowest[step] == numbers[step]:
            components.append(open_steps[place:])
            del open_steps[place:]
            for each in components[-1]:
                del lowest[each]
    return components


def mark_meetings(steps: list[CodeStep]) -> None:
    """Paths wait where ways join, and at each new line, in case a fork can be merged there."""
    arrivals = Counter(each for step in steps for each in step.successors())
    for step in steps:
        for each in step.successors():
            each.is_meeting |= (
                arrivals[each] > 1 or each.line != step.line or each.op is Action.LOOP
            )
        if step.handler:
            step.handler.step.is_meeting = step.handler.step.is_handler = True


def mark_dead(steps: list[CodeStep], count: int, always: int) -> None:
    """Note the dead ones among `count` slots at each step. Those in the mask `always` never die."""
    live = dict.fromkeys(steps, always)
    is_stable = False
    while not is_stable:
        is_stable = True
        for step in reversed(steps):
            mask = always
            for each in step.successors():
                mask |= live[each]
            if step.op in (Action.LOAD, Action.PEEK, Action.STORE) and step.argument >= 0:
                slot = 1 << step.argument
                mask = mask & ~slot | always if step.op is Action.STORE else mask | slot
            is_stable &= mask == live[step]
            live[step] = mask
    dead = {mask: tuple(s for s in range(count) if not mask >> s & 1) for mask in {*live.values()}}
    for step in steps:
        step.dead = dead[live[step]]
