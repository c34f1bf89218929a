"""The objective and its bounds."""

from __future__ import annotations

from ..problem.expression import Expr, Tree, linear, times
from .encoding import Encoding
from .instance import MAX_VALUE


def post_bounds(encoding: Encoding, goal: Expr, with_lower: bool) -> None:
    problem, reduction, post = encoding.problem, encoding.reduction, encoding.writer.post
    assert problem.objective is not None
    cost = times(goal, -1 if problem.objective.maximize else 1)
    limits = [limit for limit in (problem.cutoff, reduction.upper) if limit is not None]
    for part in cost[1:] if isinstance(cost, tuple) and cost[0] == "max" else [cost]:
        if limits:
            post(("le", part, min(limits)))
    if with_lower and reduction.lower is not None:
        post(("ge", cost, reduction.lower))


def write(encoding: Encoding, goal: Expr, lead: Tree | None = None) -> None:
    """CoSoCo branches first on the heaviest term of its objective, so `lead` is added there and taken away again."""
    writer, instance = encoding.writer, encoding.instance
    assert encoding.problem.objective is not None
    tag = "maximize" if encoding.problem.objective.maximize else "minimize"
    folded = writer.fold(goal)
    terms, constant = linear(folded)
    extreme = isinstance(folded, tuple) and folded[0] in {"min": 0, "max": 0}
    if writer.is_named(goal) or writer.is_named(folded) or not terms or (lead and extreme):
        terms, constant = {writer.name(goal if writer.is_named(goal) else folded): 1}, 0
    elif isinstance(folded, tuple) and extreme:
        items = writer.extremes(folded[1:])
        if len(items) > 1:
            instance.objective = f'<{tag} type="{folded[0]}imum"> {instance.texts(items)} </{tag}>'
            return
    addends = writer.addends({**terms, writer.name(constant): 1} if constant else terms)
    if lead and (weight := max(map(abs, addends.values()), default=0) + 1) <= MAX_VALUE:
        _, twin = writer.distinct([lead, lead])
        addends = {lead: weight, twin: -weight, **addends}
    reach = sum(abs(weight) * max(map(abs, instance.bounds(item))) for item, weight in addends.items())
    if reach > 2**63 - 1 or (reach > MAX_VALUE and encoding.target in {"choco": 0, "portable": 0}):
        raise ValueError(
            f"the objective can reach {reach}, above the {MAX_VALUE} of Choco and the 2^63 of the others: "
            'use smaller weights, a shorter horizon, or solver="ace"'
        )
    if len(addends) < 2 and list(addends.values()) in ([1], []):
        instance.objective = f"<{tag}> {instance.text(writer.name(next(iter(addends), 0)))} </{tag}>"
    else:
        if len(addends) == 1:
            addends[writer.name(0)] = 1
        parts = writer.sum_parts(addends)  # PyCSP3's parser takes a <list> only with <coeffs>
        body = instance.children(**parts) if "coeffs" in parts else f" {instance.texts(addends)} "
        instance.objective = f'<{tag} type="sum">{body}</{tag}>'
