"""How far float64 can be trusted."""

import sys

EXACT = 2.0**53
"""Sums of non-negative integers are exact in float64 below this, and never round to below it."""

TOLERANCE = 1e-9
"""Fractional criteria tie, and meet their bounds, to this relative difference."""

RESOLUTION = 1e-11
"""The least relative gain worth searching for: more than rounding, and less than a tie."""

CLEAR = 3
"""This many resolutions put a boundary clear of rounding."""

LARGEST = sys.float_info.max
"""The limit of an edge criterion with no budget. Infinite costs exceed it, so are never cut."""

HUGE = 1e100
"""Heuristics clamp values here, so that sums and quotients stay finite."""

MOST_CAPACITY = 2.0**59
"""What a flow's integer capacities may sum to, so that no sum of them overflows."""

ROUNDING = 1e-12
"""More than the share by which rounding moves a short sum, and less than `RESOLUTION`."""
