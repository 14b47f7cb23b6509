"""Reading back a side that the search listed."""

from .arrays import Ints, Mask
from .jit import kernel


@kernel
def follow(link: Ints, last: int, side: Mask) -> None:
    """Mark the nodes on the chain of links that ends at `last`."""
    while last >= 0:
        side[link[last, 0]] = True
        last = link[last, 1]
