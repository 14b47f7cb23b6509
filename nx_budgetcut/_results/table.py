"""How a `Cut` shows in Jupyter."""

import html

from .._input.messages import brief, criterion_name
from .._input.numbers import Number
from .._input.structure import Criterion
from .details import Details, Proof


def label(criterion: Criterion, kind: str) -> str:
    """A criterion's name for people to read."""
    if criterion is None:
        return f"number of {kind}s"
    return criterion[:60] if isinstance(criterion, str) else criterion_name(criterion)


def figure(number: Number) -> str:
    if isinstance(number, int):
        return f"{number:,}" if abs(number) < 10**40 else brief(number)
    return f"{number:,.9g}"


def _text(text: str) -> str:
    # Notebooks also look for mathematics between dollar signs, unless markup splits them.
    escaped = html.escape(text).replace("$", "<span>$</span>")
    return escaped.replace("\\", "<span>\\</span>")


def _verdict(value: Number, proof: Proof) -> str:
    if proof.optimal:
        return "proved optimal"
    if proof.failure_probability:
        return f"optimal, with a failure probability of at most {proof.failure_probability:.2g}"
    if proof.upper_bound:
        return f"gap {1 - value / proof.upper_bound:.1%} to the upper bound {figure(proof.upper_bound)}"
    gap = 1 - proof.lower_bound / value if value else 0.0
    return f"gap {gap:.1%} to the lower bound {figure(proof.lower_bound)}"


def html_table(value: Number, proof: Proof, details: Details) -> str:
    inside, outside = details.sizes
    members = sorted(map(brief, details.partition[0])) if inside <= 5 else []
    rows = [
        ("value", figure(value), _verdict(value, proof)),
        ("nodes in S", figure(inside), ", ".join(members)),
        ("nodes in T", figure(outside), ""),
    ]
    for kind, totals, where in (
        ("edge", details.edge_costs, "cut"),
        ("node", details.node_weights, "in S"),
    ):
        for criterion, total in totals.items():
            bounds = [
                f"{'≥' if bound.is_minimum else '≤'} {figure(bound.value)}"
                for bound in details.question.bounds
                if bound.argument.startswith(kind) and bound.criterion == criterion
            ]
            rows.append((f"{label(criterion, kind)} {where}", figure(total), ", ".join(bounds)))
    body = "".join(
        f'<tr><th style="text-align:left">{_text(name)}</th><td>{_text(total)}</td>'
        f'<td style="text-align:left">{_text(note)}</td></tr>'
        for name, total, note in rows
    )
    return f'<table class="tex2jax_ignore mathjax_ignore"><tbody>{body}</tbody></table>'
