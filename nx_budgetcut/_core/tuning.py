"""The constants that decide how quickly an answer comes. None decides whether it is right.

*Work* is counted in arcs visited, roughly; one core does some 10^8 of it in a second. Methods
take turns by work and never by time, so that a cut does not depend on the machine.
"""

from dataclasses import dataclass

from .graph import Graph


@dataclass(frozen=True)
class Tuning:
    """An `Instance` carries one. Tests pass another, or replace `DEFAULT`, to force a route."""

    # Reductions.
    contracts_costly_edges: bool = True
    """Contract the edges that pass a limit alone."""
    singleton_tries: int = 8
    """How many of the best supernodes to offer as sides, since one may prove disconnected."""
    worthwhile_share: float = 0.85
    """Passes go on while each leaves at most this share of the nodes."""
    worth_building_share: float = 0.93
    """A quick reduction that leaves more than this share does not build the smaller graph."""
    small_nodes: int = 24
    """A search of this many nodes is always quicker than the connectivity tests."""
    quick_edges: int = 3000
    """A search of this many edges usually is."""
    promising_degree: float = 1.35
    """A scan finds little unless the mean degree is this many thresholds."""
    thin_density: float = 1.25
    """With fewer edges for each node, a graph is mostly long paths, on which flows are slow."""
    thin_nodes: int = 240
    """That matters only above this many nodes."""
    multiplier_sample: int = 512
    """The most sides that enter the multipliers' linear program in one round."""
    multiplier_rounds: int = 12
    """The most such rounds."""

    # The search and its restarts.
    slice_work: int = 2_000_000
    """The work between returns to Python, where the clock is read."""
    pass_work: int = 20
    """The work of a reduction, for each edge and node."""
    python_work: int = 50_000
    """The work that a restart's Python code is worth."""
    least_sweep_restarts: int = 16
    """A sweep gets at least this many times `python_work` before it is begun again."""
    stale_threshold_share: float = 0.75
    """A sweep restarts once its threshold falls to this share, since more then contracts."""
    unsettled_share: float = 0.7
    """A priced search restarts once only this share of its nodes is left to place."""
    hub_degree: int = 50
    hub_mean_degrees: int = 8
    """A hub has `hub_degree` edges more than this many times the mean degree."""

    # Probing roots on threads.
    probing_edges: int = 8000
    """On fewer edges, threads cost more than they save."""
    first_wave: int = 64
    wave_growth: int = 16
    """The roots in the first wave, and the factor by which waves grow."""
    probe_patience: int = 3
    probe_least_work: int = 4000
    """A probe branches for this many times the work of its root's flow, and this much more."""

    # The Lagrangian bound. Its figures are shares of a limit, and it prunes above 0.
    hopeless_bound: float = -0.05
    """Below the top level, no flow is run for a bound that must stay under this."""
    top_bound_gap: float = 0.01
    deep_bound_gap: float = 0.2
    """Cutting planes stop within this share of the best bound, at the top level and below."""
    rounds_per_row: int = 6
    """The most cutting planes at one level, for each priced row."""

    # Taking turns in one minimisation.
    head_start_restarts: int = 40
    """The full search runs alone for the work of this many restarts, in polynomial cases."""
    hard_head_start: int = 300_000
    anchored_restarts: int = 6
    """In the others it has this much work, and one restart, or so many if there is a source."""
    small_for_rounds: int = 8000
    work_in_turns: int = 30_000_000
    """Then rounds begin; or with at most so many edges and nodes, after this much work."""
    trivial_share: float = 0.1
    """A target that takes only this share of all the work so far is too cautious."""
    target_work_growth: float = 4.0
    """Each target should take this many times the work of the last."""
    most_step_factor: float = 2.0
    least_target_step: float = 0.01
    """The step between targets changes by at most the factor, and is at least this share
    of the bound."""
    final_gap: float = 1e-3
    """A bound this near the incumbent is not worth raising by steps."""
    final_target_reach: float = 0.6
    """A target this many steps from the incumbent gives way to the incumbent."""

    # Rounds of jobs.
    least_round: int = 5
    most_round: int = 128
    round_growth: float = 0.25
    """A round has between these numbers of jobs, and this share of the work so far."""
    jobs_so_far: int = 100
    least_job_restarts: int = 40
    most_job_work: int = 60_000_000
    """A job gets (work so far) / `jobs_so_far`, between so many restarts and `most_job_work`."""
    most_branches: int = 16
    repeated_share: float = 0.1
    """An unfinished job hands back at most so many branches, and may lose this share of work."""
    least_share: float = 0.05
    """The share of the work for a proof that has fallen behind. The proof that leads has 1."""
    full_share: float = 1.0
    trial_share: float = 0.2
    """The shares of the full search and of decomposition, while the plain search leads."""
    turn_heuristic_share: float = 0.5
    heuristic_share: float = 8.0
    """The heuristics' share before the rounds, and in them while cycles keep gaining."""
    plain_pessimism: float = 8.0
    """A plain proof is expected to take this many times the work that it has had."""
    heuristic_patience: int = 20
    patient_size: int = 50_000
    """The cycles that may fail in a row; fewer, on fewer edges and nodes."""
    earned_patience: float = 0.25
    """Each cycle up to the last gain adds this much to that patience."""
    heuristic_decay: int = 3
    """The heuristics' share is divided by 1 + (failures / patience), to this power."""

    # Decomposition.
    path_work: int = 100
    """What finding the paths costs, for each edge."""
    most_classes: int = 600
    good_plan_share: float = 0.8
    """Fewer classes are preferred, while they contract this share of what the best would."""
    paths_per_class: int = 5
    """A class has at least this many paths, which limits their length."""

    # Heuristics.
    population: int = 8
    founders: int = 6
    """The cuts kept for breeding, and the fresh cycles that come first."""
    breeding_chance: float = 0.4
    kinship: float = 0.02
    """Two cuts are nearly the same if they differ in this share of the smaller side."""
    overlay_cuts: int = 64
    overlay_interval: int = 3
    """An overlay takes the latest so many cuts, and runs once this many are new."""
    coarsest_nodes: int = 60
    coarsening_share: float = 0.9
    """Coarsening stops at this many nodes, or when a level keeps this share of them."""
    fewest_supernodes: int = 20
    supernodes_per_side: int = 3
    """No supernode passes n / `fewest_supernodes` nodes, or S's limit / `supernodes_per_side`."""
    coarse_slack: float = 0.5
    """A coarse level widens node bounds by this many mean supernodes."""
    forks: int = 3
    fork_shrinkage: float = 8.0
    least_fork_nodes: int = 500
    """A cycle tries so many ways down, each time the graph has shrunk so much, to this size."""
    growth_tries: int = 4
    """The sides grown on the coarsest graph."""
    exact_start_chance: float = 0.2
    """The share of those graphs that the exact search also gets."""
    move_passes: int = 4
    least_patience: int = 20
    patience_factor: float = 3.0
    """A pass of moves ends after so many fruitless ones, plus this times the root of n."""
    band_effort: int = 12
    """The work allowed for searching one band, in restarts."""
    band_rounds: int = 5
    """The most bands searched around one cut."""
    first_band_width: float = 0.06
    widest_band: float = 0.7
    """A band's width on each side, as a share of the smaller side."""
    worthwhile_gain: float = 0.015
    """A cut gets another band after gaining this share."""
    least_band_nodes: int = 20
    """The nodes that a band gets on each side besides."""

    # Several parts.
    primal_dual_iterations: int = 60
    """The iterations in one turn of the relaxation."""
    step_range: float = 8.0
    """An edge's step follows its capacity to within this factor of the median."""
    stall_turns: int = 2
    stall_share: float = 0.1
    """A branch is divided once so many turns gain less than this share of the slack."""
    separation_levels: tuple[float, ...] = (0.5, 0.1)
    separators_per_part: int = 6
    """The shares above which pieces are sought, in turn, and the most that are cut off."""
    recent_separators: int = 40
    """The latest constraints, which stay even with no multiplier."""
    refining_share: float = 0.15
    """The share of the work that goes to moves between pairs of parts."""
    split_round: int = 8
    split_jobs_so_far: int = 50
    """A round has `split_round` jobs. Each gets (work so far) / `split_jobs_so_far`."""

    # Listing, fronts and interdiction.
    largest_batch: int = 4096
    """The most sides that a listing takes from the search at once."""
    first_ranked_cuts: int = 64
    """The cuts in a ranking's first band."""
    zones_per_point: int = 64
    largest_split: int = 2048
    """A front stops splitting its zones at so many for each point, or so many new at once."""
    remembered_sides: int = 256
    """The cheap sides that one zone hands on to the next."""
    capping_rounds: int = 8
    """The minimum cuts that interdiction spends on its multiplier."""
    first_reach: float = 1.1
    """Its first search takes the cuts within this factor of the capped minimum."""

    # Random contraction.
    pilots: int = 8
    """The paths to a leaf that estimate a tree's work."""
    task_work: float = 3e7
    """The work in one task: long against joblib's overhead, and short for a progress bar."""

    @property
    def turn_work(self) -> int:
        """The work that one turn's Python code is worth: about a fifth of a restart's."""
        return self.python_work // 5

    def restart_work(self, graph: Graph) -> int:
        """What it costs to reduce a graph and set up its search."""
        return self.pass_work * (graph.m + graph.n) + self.python_work

    def is_thin(self, graph: Graph) -> bool:
        return graph.m < self.thin_density * graph.n and graph.n > self.thin_nodes


DEFAULT = Tuning()
