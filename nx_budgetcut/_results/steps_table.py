"""The result of `cut_profile`."""

from typing import Any

from .._input.numbers import Number
from .cut import Cut
from .table import figure, html_rows, label, verdict


class Profile(dict[Number, Cut]):
    """A dict that shows as a table in Jupyter. It prints, compares and pickles as a plain one."""

    def _repr_html_(self) -> str | None:
        if not self:
            return None
        size = next(iter(self.values()))._details.question.bounds[-1].criterion
        rows = [
            (
                f"≥ {figure(step, digits=4)}",
                figure(cut.value),
                figure(cut.node_weights[size]),
                figure(len(cut.edges)),
                verdict(cut.value, cut._certainty),
            )
            for step, cut in self.items()
        ]
        name = label(size, "node")
        return html_rows(rows, (f"{name} on each side", "value", f"{name} in S", "edges", ""))

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)
