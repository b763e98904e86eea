"""Runs the registered builders."""

import pulp

from gomcli.declared import Term
from gomcli.model.layout import Model, lay_out
from gomcli.model.node import STEERING, NodeModel
from gomcli.model.registry import registered


def assemble(node: NodeModel) -> Model:
    for entry in registered():
        if entry.when.holds(node):
            entry.build(node)
    terms = [total for total, _ in node.totals.values() if isinstance(total, Term)]
    node.problem.setObjective(pulp.lpSum(node.total(term) for term in (*terms, STEERING)))
    return lay_out(node)
