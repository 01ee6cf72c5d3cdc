"""A researcher's own algorithm, bound and family of instances, for own-study.toml."""

import itertools

import flowshop


def branch(instance, nodes=5000):
    """Depth-first branch and bound over sequences of operations. It yields each better schedule.

    Some optimal schedule starts each operation as early as it can, and lists them by their starts. So only
    such sequences are tried. If the search ends within `nodes`, its best makespan is the optimum.
    """
    times = [instance.p1.tolist(), instance.p2.tolist()]
    rivals = [instance.conflicting_jobs(job).tolist() for job in range(instance.n)]
    # An operation of length zero blocks nothing: on M1 it comes first, and on M2 last.
    first = [job for job in range(instance.n) if times[0][job] == 0]
    last = [job for job in range(instance.n) if times[1][job] == 0]
    operations = [(machine, job) for machine in (0, 1) for job in range(instance.n) if times[machine][job]]

    best = flowshop.schedule_in_order(instance, range(instance.n))
    shortest = flowshop.check(instance, best)
    yield best
    visited = 0
    stack = [({}, [0, 0], 0)]  # the end of each placed operation, when each machine is free, the last start
    while stack and visited < nodes:
        ends, free, last_start = stack.pop()
        visited += 1
        waiting = [operation for operation in operations if operation not in ends]
        work = [sum(times[m][job] for machine, job in waiting if machine == m) for m in (0, 1)]
        if max(max(free[m], last_start) + work[m] for m in (0, 1)) >= shortest:
            continue
        if not waiting:
            best = flowshop.schedule_operations(instance, [*first, *(job for _, job in ends), *last])
            shortest = max(free)
            yield flowshop.Answer(best, metrics={"nodes": visited})
        children = []
        for machine, job in waiting:
            if machine == 1 and (0, job) in waiting:
                continue
            blockers = (ends.get((1 - machine, other), 0) for other in (job, *rivals[job]))
            start = max(free[machine], *blockers)
            if start >= last_start:
                end = start + times[machine][job]
                now_free = [end, free[1]] if machine == 0 else [free[0], end]
                children.append((ends | {(machine, job): end}, now_free, start))
        stack += sorted(children, key=lambda child: -child[2])  # the earliest start is tried first
    bound = pair_load(instance) if stack else shortest
    yield flowshop.Answer(best, lower_bound=bound, metrics={"nodes": visited})


def pair_load(instance):
    """No schedule is shorter than a machine's work, or than all the work of two jobs in conflict."""
    lengths = instance.p1 + instance.p2
    pairs = lengths[instance.conflicts()].sum(axis=1)
    return int(max(instance.p1.sum(), instance.p2.sum(), pairs.max(initial=0)))


def interval(rng, n, length=0.3):
    """Each job holds a stretch of a shared track, and conflicts with those whose stretches it meets."""
    starts = rng.random(n)
    conflicts = [
        (u, v) for u, v in itertools.combinations(range(n), 2) if abs(starts[u] - starts[v]) < length
    ]
    return flowshop.Instance.from_conflicts(conflicts, p1=rng.integers(1, 100, n), p2=rng.integers(1, 100, n))
