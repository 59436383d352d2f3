#!/usr/bin/env python3
"""Check a tourproof certificate of a TSP or a TSP with job-times.

    check_certificate.py CERTIFICATE INSTANCE.json
    check_certificate.py CERTIFICATE TRAVEL.csv [JOB_TIMES.csv]

This follows docs/certificates.md, and uses only the standard library. It prints one
line of JSON, and exits with 0 if the certificate is valid, 1 if not, 2 on bad input.
Of the limits on that page it keeps only that of a line.

A CSV file is a square of plain numbers with the depot first. In that of the job times,
the first row and column are fillers, as in the published instances.
"""

from __future__ import annotations

import csv
import gzip
import json
import math
import sys
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, reduce

Edge = tuple[int, int]
Lists = list[list[int]]
MAX_LINE = 16 << 20


class Invalid(Exception):
    """A step breaks a rule."""


def need(condition: bool, otherwise: str) -> None:
    if not condition:
        raise Invalid(otherwise)


def different(items: list[int], first: int, limit: int) -> set[int]:
    need(all(first <= item < limit for item in items), "a number is out of range")
    need(len(set(items)) == len(items), "a number appears twice")
    return set(items)


@cache
def exact(time: float) -> Fraction:
    return Fraction(repr(time))


@dataclass
class Instance:
    travel: list[list[float]]
    jobs: list[list[float]] | None  # by customer and job, both less one
    fixed: list[list[int]]

    def __post_init__(self) -> None:
        self.n = len(self.travel)
        if any(len(row) != len(table) for table in (self.travel, self.jobs or []) for row in table):
            raise ValueError("a table is not square")
        if self.jobs is not None and len(self.jobs) != self.n - 1:
            raise ValueError("there must be a row of job times for each customer")
        self.travel = [[0.0 if i == j else float(t) for j, t in enumerate(row)] for i, row in enumerate(self.travel)]
        self.jobs = self.jobs and [[float(t) for t in row] for row in self.jobs]
        self.times = {t for row in self.travel + (self.jobs or []) for t in row}
        if not all(0 <= t < math.inf for t in self.times):
            raise ValueError("a time is negative or not finite")
        self.symmetric = all(self.travel[i][j] == self.travel[j][i] for i in range(self.n) for j in range(i))

    def objective(self, lists: Lists) -> Fraction:
        need(len(lists) == (2 if self.jobs else 1), "wrong number of lists")
        need(all(sorted(order) == list(range(self.n)) and order[0] == 0 for order in lists), "not an order that starts with 0")
        moves = list(zip(lists[0], lists[0][1:] + [0]))
        used = set(moves) | {(j, i) for i, j in moves if self.symmetric}
        need(all((i, j) in used for i, j in self.fixed), "a fixed edge is missing")
        clock = latest = Fraction(0)
        for k, (i, j) in enumerate(moves, 1):
            clock += exact(self.travel[i][j])
            if self.jobs and j:
                latest = max(latest, clock + exact(self.jobs[j - 1][lists[1][k] - 1]))
        return max(clock, latest)

    def closes(self, bound: Fraction, objective: Fraction) -> bool:
        for scale in (10**places for places in range(7)):
            if all(scale % exact(t).denominator == 0 for t in self.times):
                if objective * scale <= 10**11:
                    return bound >= objective
                break
        return bound >= objective * Fraction(999_999, 1_000_000)


def read_instance(paths: list[str]) -> Instance:
    if paths[0].endswith(".json"):
        with open(paths[0], encoding="utf-8-sig") as file:
            data = json.load(file)
        known = {"format", "problem", "name", "comment", "stops", "points", "travel", "fixed_edges", "jobs", "job_times"}
        if data.get("problem") not in ("tsp", "tspj") or "travel" not in data or not known.issuperset(data):
            raise ValueError(f"expected a tsp or tspj with the key travel, and no keys but {sorted(known)}")
        return Instance(data["travel"], data["job_times"] if data["problem"] == "tspj" else None, data.get("fixed_edges", []))
    tables = []
    for path in paths:
        with open(path, encoding="utf-8-sig", newline="") as file:
            tables.append([[float(cell or "nan") for cell in row] for row in csv.reader(file) if row])
    return Instance(tables[0], [row[1:] for row in tables[1][1:]] if tables[1:] else None, [])


@dataclass
class Row:
    """Σ coefficient(u, v)·x + Σ terms ≥ least. An edge with no end in touched has no coefficient."""

    least: int
    touched: set[int] = field(default_factory=set)
    coefficient: Callable[[int, int], int] = lambda u, v: 0
    terms: dict[int, int] = field(default_factory=dict)
    equation: bool = False
    on_core: list[tuple[int, int]] | None = None


@dataclass
class Node:
    bound: int
    ranges: dict[int, tuple[int, int]]  # those that were narrowed


@dataclass
class Branch:
    """The solutions of a tspj whose slacks lie between least and most."""

    bound: int
    least: list[int]
    most: list[int]


class Proof:
    """The steps between the method and the end. Each method `step_NAME` is one of them."""

    def __init__(self, instance: Instance, unit: Fraction, bits: int, directed: bool, goal: int) -> None:
        self.n = n = instance.n
        self.most, self.scale, self.goal = 2 ** (58 - bits), 2**bits, goal
        need(0 <= goal <= self.most, "the goal is out of range")
        down = {t: min(exact(t) // unit, self.most) for t in instance.times}
        self.t = t = [[down[time] for time in row] for row in instance.travel]
        self.jobs = [[down[time] for time in row] for row in instance.jobs or []]
        self.shift = n if directed else 0
        self.vertices = 2 * n if directed else n + bool(self.jobs)
        need(self.vertices >= 3, "too few vertices")
        if directed:
            self.cost = {(i, n + j): t[i][j] for i in range(n) for j in range(n)}
            self.fixed = {(i, n + i) for i in range(n)}
        else:
            self.cost = {(i, j): t[0][j] if self.jobs and i == 0 else min(t[i][j], t[j][i]) for j in range(n) for i in range(j)}
            self.fixed = set()
        if not (directed and instance.symmetric):
            self.fixed |= {self.move(i, j) for i, j in instance.fixed}
        if self.jobs:
            self.cost |= {(i, n): max(t[i][0], min(self.jobs[i - 1])) for i in range(1, n)} | {(0, n): 0}
            self.fixed.add((0, n))
        self.rows: list[Row] = []
        self.core: dict[Edge, int] = {}
        self.columns: list[tuple[int, int, int]] = []  # cost, lower, upper
        self.open: dict[int, Node] = {}
        self.nodes = self.earliest = 0
        self.branches: list[Branch | None] = []  # None once split
        self.combs: list[list[set[int]]] = []  # the sides without the depot of each handle and its teeth
        # The argument on slacks has these travel times, job times and goal.
        self.legs, self.walked_jobs, self.walked_goal, self.shortened = t, self.jobs, goal, False

    def move(self, i: int, j: int) -> Edge:
        return min(i, j + self.shift), max(i, j + self.shift)

    def proved(self) -> int:
        tree = min((node.bound for node in self.open.values()), default=self.goal) if self.nodes else 0
        slacks = min((branch.bound for branch in self.branches if branch), default=0)
        if self.shortened:
            slacks = self.goal if slacks == self.walked_goal else 0
        return max(tree, self.earliest, slacks)

    def step_subtour(self, members: list[int]) -> None:
        inside = different(members, 0, self.vertices)
        need(0 < len(inside) < self.vertices, "the set is empty or has all vertices")
        self.rows.append(Row(2, inside, lambda u, v: (u in inside) != (v in inside)))

    def step_entries(self, members: list[int]) -> None:
        need(self.nodes > 0, "it comes before the root")
        self.step_subtour(members)
        row = self.rows[-1]
        row.least, row.equation, row.terms = 0, True, {len(self.columns): -2}
        self.columns.append((0, 1, len(members)))

    def step_balance(self, members: list[int]) -> None:
        need(self.nodes > 0 and not self.shift and not self.jobs, "it is out of place")
        self.step_subtour(members)
        row = self.rows[-1]
        ways_out = [(k, u, v) for edge, k in self.core.items() for u, v in (edge, edge[::-1]) if u in row.touched and v not in row.touched]
        row.least, row.terms = 0, {k: -2 for k, u, v in ways_out if self.t[u][v] >= self.goal}

    def step_domino(self, members: list[int], *halves: list[int]) -> None:
        need(len(halves) % 4 == 2, "it needs an odd number of dominoes")
        handle = different(members, 0, self.vertices)
        parts: dict[int, dict[int, int]] = {v: {} for v in handle}  # by vertex and domino: 1 in A, 2 in B
        for j, (a, b) in enumerate(zip(halves[::2], halves[1::2])):
            need(bool(a and b) and len(different(a + b, 0, self.vertices)) < self.vertices, "a part of a domino is empty")
            for part, half in ((1, a), (2, b)):
                for v in half:
                    parts.setdefault(v, {})[j] = part

        def coefficient(u: int, v: int) -> int:
            of_u, of_v = parts.get(u, {}), parts.get(v, {})
            pairs = [(of_u.get(j, 0), of_v.get(j, 0)) for j in of_u.keys() | of_v.keys()]
            return sum(p != q for p, q in pairs) + (sum(p + q == 3 for p, q in pairs) + ((u in handle) != (v in handle))) % 2

        self.rows.append(Row(3 * len(halves) // 2 + 1, set(parts), coefficient))

    def step_handles(self, head: list[int], *lists: list[int]) -> None:
        [count] = head
        need(1 <= count <= len(lists), "it lacks handles")
        handles, teeth = [different(members, 0, self.vertices) for members in lists[:count]], lists[count:]
        different([v for tooth in teeth for v in tooth], 0, self.vertices)
        sets, halved = list(handles), [0] * count
        for tooth in teeth:
            need(0 < len(tooth) < self.vertices, "a tooth is empty or has all vertices")
            ways = [sum(1 << k for k, v in enumerate(tooth) if (v in handle) != (tooth[0] in handle)) for handle in handles]
            halved = [times + (way != 0) for times, way in zip(halved, ways)]
            basis: list[int] = []
            for way in set(ways) - {0}:
                basis.append(reduce(lambda rest, other: min(rest, rest ^ other), basis, way))
            need(0 not in basis, "the ways to halve a tooth are not independent")
            sets += [set(tooth)] * max((ways.count(way) for way in ways if way), default=0)
        least = sum(times + times % 2 for times in halved) + 2 * (len(sets) - count)
        self.rows.append(Row(least, set().union(*sets), lambda u, v: sum((u in inside) != (v in inside) for inside in sets)))

    def lacks_jobs(self, customers: list[int], start: dict[int, int], deadline: int) -> None:
        need(different(customers, 1, self.n) <= start.keys(), "a customer has no start")
        fitting = {job for c in customers for job, time in enumerate(self.jobs[c - 1]) if start[c] + time < deadline}
        need(len(fitting) < len(customers), "the customers do not lack jobs")

    def step_earliest(self, head: list[int], customers: list[int]) -> None:
        (bound,) = head
        need(bool(self.jobs) and not self.earliest and 1 <= bound <= self.goal, "it is out of place or range")
        start: dict[int, int] = {}
        waiting = dict(enumerate(self.t[0]))
        while waiting:
            i = min(waiting, key=waiting.__getitem__)
            start[i] = waiting.pop(i)
            waiting = {j: min(time, start[i] + self.t[i][j]) for j, time in waiting.items()}
        self.lacks_jobs(customers, start, bound)
        self.earliest = bound

    def step_hall(self, head: list[int], path: list[int], charges: list[int], customers: list[int]) -> None:
        (extra,) = head
        need(bool(self.jobs) and self.nodes > 0, "it is out of place")
        need(len(different(path, 1, self.n)) == len(charges) > 0 and 0 <= extra <= self.most, "wrong lists")
        terms, start, clock = {len(self.core): 1}, {}, 0
        for i, j, charge in zip(path, path[1:] + [0], charges):
            edge = self.move(i, j) if j else (i, self.n)
            need(0 <= charge <= self.cost[edge], "a charge is out of range")
            if edge in self.core:
                terms[self.core[edge]] = self.cost[edge] - charge - extra
            start[i], clock = clock, clock + self.t[i][j]
        if clock < extra + sum(charges):
            self.lacks_jobs(customers, start, extra + sum(charges))
        self.rows.append(Row(-extra * (len(path) - 1), terms=terms))

    def step_shorten(self, head: list[int], members: list[int]) -> None:
        length, quickest, floor = head
        need(bool(self.jobs) and not self.branches and not self.shortened, "it is out of place")
        inside, rest = different(members, 1, self.n), self.goal - length
        shift = length - (rest - quickest)
        need(bool(inside) and 0 <= floor <= quickest < rest and shift >= 0, "its set or its times are out of range")
        entries = {(i, j) for i in range(self.n) if i not in inside for j in inside}
        need(all(self.t[i][j] >= length for i, j in entries), "a leg into the set is shorter than it says")
        need(all(min(row) >= (quickest if i in inside else floor) for i, row in enumerate(self.jobs, 1)), "a job is shorter than it says")
        self.legs = [[time - shift * ((i, j) in entries) if j else max(0, time - floor) for j, time in enumerate(row)] for i, row in enumerate(self.t)]
        self.walked_jobs = [[max(time - shift, min(time, rest)) - floor for time in row] for row in self.jobs]
        self.walked_goal, self.shortened = self.goal - shift - floor, True

    def step_ticks(self, head: list[int]) -> None:
        units, parts = head
        need(bool(self.jobs) and not self.branches and 1 <= units <= self.most and 1 <= parts <= 4096, "it is out of place or range")
        self.ticks: Callable[[int], int] = lambda time: time * parts // units
        need(self.n <= 128 and self.ticks(self.walked_goal) <= 4096, "too many nodes or ticks")
        self.bonus = sum(any(i != j and self.ticks(self.legs[i][j]) == 0 for i in range(self.n)) for j in range(1, self.n))
        self.shortest = self.legs
        for via in range(self.n):
            self.shortest = [[min(time, row[via] + onward) for time, onward in zip(row, self.shortest[via])] for row in self.shortest]
        self.branches.append(Branch(0, [0] * self.n, [self.walked_goal] * self.n))

    def branch(self, number: int) -> Branch:
        if not (branch := self.branches[number] if 0 <= number < len(self.branches) else None):
            raise Invalid("no such open branch")
        return branch

    def step_slack(self, head: list[int]) -> None:
        number, customer, slack = head
        branch = self.branch(number)
        need(1 <= customer < self.n and 1 <= slack <= self.walked_goal, "the customer or slack is out of range")
        least, most = list(branch.least), list(branch.most)
        least[customer], most[customer] = max(least[customer], slack), min(most[customer], slack - 1)
        self.branches[number] = None
        self.branches += [Branch(branch.bound, least, branch.most), Branch(branch.bound, branch.least, most)]

    def step_comb(self, members: list[int], *teeth: list[int]) -> None:
        need(bool(self.branches) and len(teeth) % 2 == 1 and len(self.combs) < 128, "it is out of place, or its teeth are even")
        handle = different(members, 0, self.n)
        different([v for tooth in teeth for v in tooth], 0, self.n)
        need(all(0 < len(handle & set(tooth)) < len(tooth) < self.n for tooth in teeth), "the handle does not cut a tooth")
        self.combs.append([{v for v in range(self.n) if (v in part) != (0 in part)} for part in (members, *teeth)])

    def step_collect(self, *lists: list[int]) -> None:
        (number, bound), of_nodes, of_jobs, of_combs, of_cuts, keys, *others = lists
        branch, n, ticks = self.branch(number), self.n, self.ticks
        need(1 <= bound <= self.walked_goal and len(of_nodes) == len(of_jobs) == n - 1, "wrong bound or lists")
        need(len(of_cuts) == len(keys) == len(others) - (n - 1) <= 4096, "wrong lists")
        need(all(abs(multiplier) <= 2**32 for multiplier in of_nodes + of_jobs + of_combs + of_cuts), "a multiplier is too large")
        need(len(of_combs) == len(self.combs) and min(of_combs, default=0) >= 0, "wrong multipliers of combs")
        sets = [different(members, 1, n) for members in others]
        remembers, cuts = [0] + [sum(1 << j for j in members) for members in sets[: n - 1]], list(zip(of_cuts, keys, sets[n - 1 :]))
        need(all(multiplier >= 0 and inside and key in inside | {0} for multiplier, key, inside in cuts), "a cut is wrong")
        due, start = sum(of_nodes + of_jobs + of_cuts), ticks(bound - 1) + self.bonus
        for multiplier, sides in zip(of_combs, self.combs):
            due, cuts = due + multiplier * (3 * len(sides) // 2 - 1), cuts + [(multiplier, 0, side) for side in sides]
        labels: dict[tuple[int, int], dict[int, int]] = {(start, 0): {0: 0}}  # by ticks and node: the most collected with each memory
        for left, i in ((left, i) for left in range(start, -1, -1) for i in range(n)):
            arrived = labels.pop((left, i), {})
            gains = [of_nodes[i - 1] + z for z, time in zip(of_jobs, self.walked_jobs[i - 1]) if time <= branch.most[i] and ticks(time) <= left] if i else [0]
            if not arrived or not gains or ticks(branch.least[i]) > left:
                continue
            kept: dict[int, int] = {}
            for memory, collected in sorted(arrived.items(), key=lambda label: (-label[1], label[0])):
                if all(other & ~memory for other in kept):
                    kept[memory] = collected + max(gains)
            need(i == 0 or ticks(self.legs[i][0]) > left or max(kept.values()) < due, "a walk collects all multipliers in time")
            rewards = [0] * n
            for multiplier, key, inside in cuts:
                if i not in inside and (key == 0 or ticks(max(branch.least[key], min(self.walked_jobs[key - 1])) + self.shortest[i][key]) <= left):
                    for j in inside:
                        rewards[j] += multiplier
            for j in range(1, n):
                after = min(left - max(1, ticks(self.legs[i][j])), ticks(branch.most[j]) + self.bonus)
                if j == i or after < 0:
                    continue
                there = labels.setdefault((after, j), {})
                for memory, collected in kept.items():
                    if not memory >> j & 1 and there.get(carried := (memory | 1 << i) & remembers[j], -math.inf) < collected + rewards[j]:
                        there[carried] = collected + rewards[j]
        branch.bound, self.combs = max(branch.bound, bound), []

    def weighted(self, degrees: list[int], ids: list[int], weights: list[int]) -> tuple[list[tuple[Row, int]], int]:
        """Returns the rows with their multipliers, and the sum of all multipliers times right sides."""
        need(len(degrees) == self.vertices and len(different(ids, 0, len(self.rows))) == len(weights), "wrong lists")
        rows = [(self.rows[k], weight) for k, weight in zip(ids, weights)]
        need(all(weight >= 0 or row.equation for row, weight in rows), "an inequality's multiplier is negative")
        return rows, 2 * sum(degrees) + sum(weight * row.least for row, weight in rows)

    def bound_of(self, value: int) -> int:
        return max(0, min(self.goal, -(-value // self.scale)))

    def add_node(self, node: Node) -> None:
        self.open[self.nodes] = node
        self.nodes += 1

    def step_root(self, ends: list[int], degrees: list[int], ids: list[int], weights: list[int]) -> None:
        need(self.nodes == 0, "there is a root already")
        self.core = {edge: k for k, edge in enumerate(zip(ends[::2], ends[1::2]))}
        need(2 * len(self.core) == len(ends) and self.core.keys() <= self.cost.keys(), "the core is not a list of different edges")
        rows, value = self.weighted(degrees, ids, weights)
        reduced = {edge: self.scale * cost for edge, cost in self.cost.items()}
        at_vertex = list(degrees)
        for row, weight in rows:
            # Charge each end as if the other, here -1, were in none of the sets, and then mend the pairs.
            alone = {v: row.coefficient(v, -1) for v in row.touched}
            for u, own in alone.items():
                at_vertex[u] += weight * own
                for v, other in alone.items():
                    if (u, v) in reduced:
                        reduced[u, v] += weight * (own + other - row.coefficient(u, v))
        gains = []
        for (u, v), r in reduced.items():
            r -= at_vertex[u] + at_vertex[v]
            taken = r < 0 or (u, v) in self.fixed
            value += r if taken else 0
            if (u, v) not in self.core:
                gains.append(0 if taken else r)
        self.columns = [(self.cost[edge], int(edge in self.fixed), 1) for edge in self.core] + [(1, 0, self.goal)]
        self.add_node(Node(self.bound_of(value + min(gains)) if gains else self.goal, {}))
        self.add_node(Node(self.bound_of(value), {}))

    def node(self, number: int) -> Node:
        need(number != 0 and number in self.open, "no such open node")
        return self.open[number]

    def step_duals(self, head: list[int], degrees: list[int], ids: list[int], weights: list[int], ray: bool = False) -> None:
        (number,) = head
        node = self.node(number)
        rows, value = self.weighted(degrees, ids, weights)
        reduced = [0 if ray else self.scale * cost for cost, _, _ in self.columns]
        for (u, v), k in self.core.items():
            reduced[k] -= degrees[u] + degrees[v]
        for row, weight in rows:
            if row.on_core is None:
                edges = [(k, row.coefficient(u, v)) for (u, v), k in self.core.items() if u in row.touched or v in row.touched]
                row.on_core = [term for term in edges if term[1]] + list(row.terms.items())
            for k, coefficient in row.on_core:
                reduced[k] -= weight * coefficient
        ranges = [node.ranges.get(k, column[1:]) for k, column in enumerate(self.columns)]
        value += sum(r * (lower if r > 0 else upper) for r, (lower, upper) in zip(reduced, ranges))
        if any(lower > upper for lower, upper in ranges) or ray and value > 0:
            node.bound = self.goal
        if not ray:
            node.bound = max(node.bound, self.bound_of(value))
        if ray or node.bound == self.goal:
            return
        slack = (self.goal - 1) * self.scale - value
        for k, (r, (lower, upper)) in enumerate(zip(reduced, ranges)):
            if r and (reach := slack // abs(r)) < upper - lower:
                node.ranges[k] = (lower, lower + reach) if r > 0 else (upper - reach, upper)

    def step_ray(self, head: list[int], degrees: list[int], ids: list[int], weights: list[int]) -> None:
        self.step_duals(head, degrees, ids, weights, ray=True)

    def step_branch(self, head: list[int]) -> None:
        number, k, value = head
        node = self.node(number)
        need(0 <= k < len(self.columns) and self.columns[k][1] <= value < self.columns[k][2], "no such column or value")
        lower, upper = node.ranges.get(k, self.columns[k][1:])
        del self.open[number]
        for part in ((lower, min(upper, value)), (max(lower, value + 1), upper)):
            self.add_node(Node(node.bound, node.ranges | {k: part}))

    def step_close(self, head: list[int]) -> None:
        (number,) = head
        need(number in self.open and self.open.pop(number).bound == self.goal, "the node is not open, or is below the goal")


# The number of lists of each step of a proof; None is any.
STEPS = {"subtour": 1, "entries": 1, "balance": 1, "domino": None, "handles": None, "earliest": 2, "hall": 4}
STEPS |= {"root": 4, "duals": 4, "ray": 4, "branch": 1, "close": 1, "shorten": 2, "ticks": 1, "slack": 1, "comb": None, "collect": None}


class Reader:
    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            compressed = file.read(2) == b"\x1f\x8b"
        self.file = gzip.open(path) if compressed else open(path, "rb")
        self.line, self.name = 0, ""

    def __iter__(self) -> Iterator[Lists]:
        while text := self.file.readline(MAX_LINE):
            self.line, self.name = self.line + 1, ""
            need(len(text) < MAX_LINE, "the line is too long")
            words = text.removeprefix(b"\xef\xbb\xbf").decode("ascii").split()
            if not words:
                continue
            self.name = words.pop(0)
            lists: Lists = [[]]
            for word in words:
                if word == "|":
                    lists.append([])
                else:
                    lists[-1].append(int(word))
            yield lists


def check(instance: Instance, reader: Reader) -> dict[str, bool | float | None]:
    steps = iter(reader)
    need(next(steps) == [[1]] and reader.name == "tourproof-certificate", "not a certificate of version 1")
    [[nodes, digits, bits]] = next(steps)
    need(reader.name == ("tspj" if instance.jobs else "tsp") and nodes == instance.n, "it is for another problem or size")
    need(-22 <= digits <= 22 and 10 <= bits <= 40, "the digits or bits are out of range")
    unit = Fraction(10) ** -digits
    [stated], *lists = next(steps)
    objective = instance.objective(lists)
    need(reader.name == "solution" and math.ceil(objective / unit) == stated, "not a solution of that objective")
    [[goal]] = next(steps)
    need(reader.name in ("directed", "undirected"), "unknown method")
    proof = Proof(instance, unit, bits, reader.name == "directed", goal)
    lists = next(steps)
    while reader.name != "end":
        need(reader.name in STEPS and STEPS[reader.name] in (None, len(lists)), "unknown step, or wrong number of lists")
        getattr(proof, "step_" + reader.name)(*lists)
        lists = next(steps)
    [[claimed]] = lists
    need(claimed <= proof.proved(), f"the steps prove only {proof.proved()}")
    need(next(steps, None) is None, "it follows the end")
    bound = claimed * unit
    return {"valid": True, "reason": None, "objective": float(objective), "bound": float(bound), "optimal": instance.closes(bound, objective)}


def main(arguments: list[str]) -> int:
    if len(arguments) not in (2, 3):
        print(__doc__, file=sys.stderr)
        return 2
    try:
        instance, reader = read_instance(arguments[1:]), Reader(arguments[0])
    except (OSError, ValueError, KeyError, TypeError, AttributeError, IndexError) as error:
        print(f"cannot read the input: {error}", file=sys.stderr)
        return 2
    try:
        with reader.file:
            print(json.dumps(check(instance, reader)))
        return 0
    except (Invalid, ValueError, StopIteration, EOFError, OSError, zlib.error) as error:
        reason = f"line {reader.line}, step {reader.name[:30]!r}: {str(error) or 'the end is missing'}"
        print(json.dumps({"valid": False, "reason": reason, "objective": None, "bound": None, "optimal": False}))
        return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
