"""Minimum cuts and base polytopes, beside their peers."""

import random
from functools import partial
from importlib.util import find_spec
from itertools import pairwise

import networkx
import numpy as np
from problems import segmentation
from timing import agree, alone, race, row

import exactwolfe as ew


def pymaxflow(arcs, pixels):
    """From the same array to the value and the side."""
    import maxflow

    tails, heads, capacities = arcs.T
    inner, from_source, to_sink = (tails < pixels) & (heads < pixels), tails == pixels, heads == pixels + 1
    graph = maxflow.Graph[int](pixels, len(arcs))
    nodes = graph.add_nodes(pixels)
    graph.add_edges(tails[inner], heads[inner], capacities[inner], np.zeros(inner.sum(), int))
    supply = np.bincount(heads[from_source], capacities[from_source], pixels)
    graph.add_grid_tedges(nodes, supply, np.bincount(tails[to_sink], capacities[to_sink], pixels))
    return graph.maxflow(), graph.get_grid_segments(nodes)


def least_cut(graph, source, sink, method=None):
    return ew.minimize_submodular(ew.families.cut(graph, source, sink), method=method)


def grids():
    if not find_spec("maxflow"):
        print("| grids | | skipped: pip install PyMaxflow | | |")
        return
    for width in (256, 512):
        pixels, work = width**2, f"min cut by `flow`, {width} × {width} grid in an array"
        number = {"s": pixels, "t": pixels + 1}
        arcs = np.array([(number.get(u, u), number.get(v, v), capacity) for u, v, capacity in segmentation(width)])
        calls = partial(least_cut, arcs, pixels, pixels + 1, "flow"), partial(pymaxflow, arcs, pixels)
        ours, theirs, minimum, (value, _) = race(*calls, rounds=9)
        agree(minimum.value == value, work)
        row(work, ours, "PyMaxflow", theirs)


def images():
    graph = networkx.DiGraph()
    graph.add_weighted_edges_from(segmentation(64), "capacity")
    ours, theirs, minimum, (value, _) = race(
        lambda: ew.minimize_submodular(ew.families.cut(graph, "s", "t")),
        lambda: networkx.minimum_cut(graph, "s", "t"),
        rounds=7,
    )
    agree(minimum.value == value, "64 × 64 grid")
    row("min cut by default, 64 × 64 grid", ours, "`networkx.minimum_cut`", theirs)
    (ours, memory, value), (theirs, their_memory, expected) = alone("grid", 256), alone("networkx", 256)
    agree(value == expected, "256 × 256 grid")
    row("min cut by default, 256 × 256 grid", ours, "`networkx.minimum_cut`", theirs)
    row("its peak memory", memory, "`networkx.minimum_cut`", their_memory, "MB")


def path(nodes, chance):
    return [(u, v, chance.randint(1, 100)) for u, v in pairwise(["s", *range(nodes - 2), "t"])]


def seeded_grid(nodes, chance):
    """The side columns are tied to the terminals."""
    width = round(nodes**0.5)
    arcs = [arc for y in range(width) for arc in (("s", (y, 0), 10**6), ((y, width - 1), "t", 10**6))]
    for u, v in networkx.grid_2d_graph(width, width).edges:
        capacity = chance.randint(1, 100)
        arcs += [(u, v, capacity), (v, u, capacity)]
    return arcs


def random_graph(nodes, chance):
    names = ["s", *range(nodes - 2), "t"]
    return [(u, v, chance.randint(1, 100)) for u in names for v in chance.sample(names, 5) if u != v]


def graphs():
    sizes = {path: (1000, 10_000), seeded_grid: (1000, 10_000, 256**2), random_graph: (1000, 10_000)}
    for make in sizes:
        for nodes in sizes[make]:
            graph = networkx.DiGraph()
            graph.add_weighted_edges_from(make(nodes, random.Random(0)), "capacity")
            calls = (partial(solver, graph, "s", "t") for solver in (least_cut, networkx.minimum_cut))
            ours, theirs, minimum, (value, _) = race(*calls, rounds=3 if nodes <= 10_000 else 1)
            work = f"min cut by default (`{minimum.method}`), {make.__name__.replace('_', ' ')}, {nodes:,} nodes"
            agree(minimum.value == value, work)
            row(work, ours, "`networkx.minimum_cut`", theirs)


def checks():
    chance, families = random.Random(0), ew.families
    dense = [(u, v, chance.randint(1, 100)) for u in range(60) for v in range(60) if chance.random() < 0.8]
    covers = families.coverage({element: chance.sample(range(300), 12) for element in range(60)})
    for name, f in {
        "Iwata's function, n = 200": families.iwata(200),
        "a dense cut, n = 58": families.cut(dense, 0, 1),
        "a 10 × 10 grid": families.cut(segmentation(10), "s", "t"),
        "a coverage, n = 60": covers + families.modular([-chance.randint(2, 9) for _ in range(60)]),
        "C(8)": ew.instances.exponential_cut(8),
    }.items():

        def walk(check, f=f):
            return ew.wolfe(ew.BasePolytope(f), check=check).solution.x

        checked, unchecked, x, same = race(partial(walk, True), partial(walk, False), rounds=7)
        agree(x == same == tuple(ew.principal_partition(f).base.values()), name)
        row(f"`wolfe`, checked, on the base polytope of {name}", checked, "unchecked", unchecked)
