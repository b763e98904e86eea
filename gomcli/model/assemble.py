"""Runs the registered builders."""

import pulp

import gomcli.model.builders  # noqa: F401  (importing them registers them)
from gomcli.inputs.records import Inputs
from gomcli.model.layout import Model, lay_out
from gomcli.model.node import STEERING, TERMS, NodeModel
from gomcli.model.registry import registered
from gomcli.model.tree import Tree, WindowTerms, chain


def assemble(tree: Tree, inputs_at_nodes: Inputs, window: WindowTerms | None = None) -> Model:
    node = NodeModel(tree, inputs_at_nodes, window)
    for entry in registered():
        if entry.when.holds(node):
            entry.build(node)
    node.problem.setObjective(pulp.lpSum(node.total(term) for term in (*TERMS, STEERING)))
    return lay_out(node)


def long_term_model(inputs: Inputs) -> Model:
    return assemble(chain(len(inputs.time)), inputs)
