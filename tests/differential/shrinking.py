"""Cuts a case down while it keeps its fault. A cut that breaks the model is harmless: the fault goes with it."""

import ast
import copy
import time
from dataclasses import replace


def shrink(case, is_faulty, seconds=60):
    """The smallest case for which `is_faulty` holds that is found in the time."""
    until = time.monotonic() + seconds
    began_with = None
    while case != began_with:
        began_with = case
        for cuts in (_fewer_options, _fewer_lines, _simpler_expressions, _smaller_numbers):
            passed = 0  # the cuts that were tried in vain, which are not tried again in this round
            while time.monotonic() < until and passed < len(candidates := list(cuts(case))):
                while time.monotonic() < until and passed < len(candidates):
                    if is_faulty(candidates[passed]):
                        case = candidates[passed]
                        break
                    passed += 1
    return case


def _fewer_options(case):
    for name in ("options", "preprocessing", "slack"):
        if getattr(case, name) is not None:
            yield replace(case, **{name: None})
    filters = (case.preprocessing or {}).get("filters", [])
    for unwanted in filters:
        yield replace(case, preprocessing={**case.preprocessing, "filters": [f for f in filters if f != unwanted]})


def _names(node):
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def _fewer_lines(case):
    """Without a statement, last first. What it declares is also taken out of the lists and sums that name it."""
    statements = ast.parse(case.source).body
    for k in reversed(range(len(statements))):
        gone, kept = set(), []
        for position, statement in enumerate(copy.deepcopy(statements)):
            statement = _Without(gone).visit(statement)
            if position != k and not _names(statement) & gone:
                kept.append(ast.unparse(statement))
            elif isinstance(statement, ast.Assign):
                gone.add(statement.targets[0].id)
        yield replace(case, source="\n".join(kept))


class _Without(ast.NodeTransformer):
    def __init__(self, gone):
        self.gone = gone

    def visit_Call(self, node):
        """The lists of one call that have one length, such as intervals and their types, lose the same places."""
        self.generic_visit(node)
        lists = [each for each in [*node.args, *(k.value for k in node.keywords)] if isinstance(each, ast.List)]
        lost = {(len(each.elts), k) for each in lists for k, x in enumerate(each.elts) if _names(x) & self.gone}
        for each in lists:
            each.elts = [x for k, x in enumerate(each.elts) if (len(each.elts), k) not in lost]
        return node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if isinstance(node.op, ast.Add | ast.Sub) and _names(node) & self.gone:
            return node.left if _names(node.right) & self.gone else node.right
        return node


def _rewritten(case, replacements):
    """The case with one node replaced, for each node and each of its `replacements`."""
    tree = ast.parse(case.source)
    for parent in list(ast.walk(tree)):
        for name, value in ast.iter_fields(parent):
            children = value if isinstance(value, list) else [value]
            for k, child in enumerate(children):
                for other in replacements(child):
                    setattr(parent, name, [*value[:k], other, *value[k + 1 :]] if isinstance(value, list) else other)
                    source = ast.unparse(tree)
                    setattr(parent, name, value)
                    yield replace(case, source=source)


def _simpler_expressions(case):
    def simpler(node):
        if isinstance(node, ast.BinOp):
            yield from (node.left, node.right)
        elif isinstance(node, ast.List) and len(node.elts) > 1:
            for k in range(len(node.elts)):
                yield ast.List(node.elts[:k] + node.elts[k + 1 :])
        elif isinstance(node, ast.Call):
            for k, keyword in enumerate(node.keywords):
                if keyword.arg not in {"id", "name", "start"}:  # without its start, a shifted model has no meaning
                    yield ast.Call(node.func, node.args, node.keywords[:k] + node.keywords[k + 1 :])
            if ast.unparse(node.func) in {"If", "either", "both", "imply", "iff", "expr_min", "expr_max"}:
                yield from [*node.args, *(keyword.value for keyword in node.keywords)]

    return _rewritten(case, simpler)


def _smaller_numbers(case):
    def smaller(node):
        if isinstance(node, ast.Constant) and type(node.value) is int and 1 < node.value < 1000:
            yield ast.Constant(1)

    return _rewritten(case, smaller)
