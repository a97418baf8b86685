"""The Z3 engine: any letters, lengths and constraints."""

from __future__ import annotations

import math
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import compress

import z3

from apwen_sym.search.constraints import Formula
from apwen_sym.search.encoding import FIRST_BLOCKS, Encoding, is_affordable
from apwen_sym.search.judge import Judge, Solution
from apwen_sym.search.problem import Candidate, Constraint, Deadline, Problem, Stopped
from apwen_sym.search.script import either
from apwen_sym.sequences.tables import equivalence
from apwen_sym.support.solvers import configured, new_context

# Past this many blocks it is cheaper to strike out false candidates one at a time.
_CONSTANT_BLOCKS = 512
_VARYING_BLOCKS = 48
_LONGEST_WAIT = 2**32 - 2


def solve(problem: Problem, judge: Judge) -> Iterator[Solution]:
    """A solution for each sequence. A model is only a candidate until the judge has ruled."""
    encoding = Encoding(problem)
    encoding.deepen(FIRST_BLOCKS)
    solver = solver_for(problem.constraints)
    reader = _Reader(encoding, solver.ctx)
    while True:
        solver.from_string(encoding.take())
        judge.reach(encoding.depth)
        if not is_satisfiable(solver, judge.deadline):
            return
        if not problem.is_prolongable:
            # The images alone name no sequence to judge, so only more terms can settle this.
            if not is_affordable(problem, 2 * encoding.blocks):
                raise Stopped("the encoding reached its limit of size")
            encoding.deepen(2 * encoding.blocks)
            continue
        candidate = reader.candidate(solver.model())
        solution, failure = judge.rule(problem, candidate)
        # A broken constraint may be the fault of these very images, not of their sequence.
        only_these = failure is None and (solution is None or problem.every)
        alike = range(encoding.size) if only_these else equivalence(*candidate)
        encoding.require(_other_than(encoding, candidate, alike))
        if solution is not None:
            yield solution
        elif failure is not None and problem.is_constant:
            encoding.probe(failure)
        else:
            _deepen(encoding, 2 * encoding.depth if failure is None else 2 * failure + 3)


def solver_for(rules: Sequence[Constraint]) -> z3.Solver:
    """The finite-domain solver is the faster, but a user's formula may hold any theory."""
    context, custom = new_context(), any(isinstance(rule, Formula) for rule in rules)
    return configured(z3.Solver(ctx=context) if custom else z3.SolverFor("QF_FD", ctx=context))


def is_satisfiable(solver: z3.Solver, deadline: Deadline) -> bool:
    """Z3's answer. If it has none, the work ends as undecided."""
    deadline.check()
    if (seconds := deadline.left()) is not None:
        solver.set(timeout=min(math.ceil(1000 * max(seconds, 0)) + 10, _LONGEST_WAIT))
    answer = _check(solver)
    if answer == z3.unknown:
        deadline.check()
        raise Stopped(f"Z3 gave no answer ({solver.reason_unknown()})")
    return bool(answer == z3.sat)


def _check(solver: z3.Solver) -> z3.CheckSatResult:
    """Where Ctrl-C can come, Z3 works on another thread, so that this one is free to stop it."""
    deaf = signal.getsignal(signal.SIGINT) is signal.SIG_IGN
    if deaf or threading.current_thread() is not threading.main_thread():
        return solver.check()
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solver.check)
        try:
            return future.result()
        finally:
            while not future.done():
                solver.ctx.interrupt()
                wait([future], 0.05)


def truth(model: z3.ModelRef, names: Sequence[z3.FuncDeclRef]) -> list[bool]:
    """The values of these Booleans. One that the model leaves out is free, and taken as false."""
    # The C calls are several times as fast as `model.eval`.
    context = model.ctx.ref()
    values = (z3.Z3_model_get_const_interp(context, model.model, name.ast) for name in names)
    return [bool(v) and z3.Z3_get_bool_value(context, v) == z3.Z3_L_TRUE for v in values]


def _deepen(encoding: Encoding, terms: int) -> None:
    """Go towards this many terms, at most doubling."""
    problem = encoding.problem
    most = _CONSTANT_BLOCKS if problem.is_constant else _VARYING_BLOCKS
    blocks = min(math.ceil(terms / min(problem.lengths)), 2 * encoding.blocks, most)
    if blocks > encoding.blocks and is_affordable(problem, blocks):
        encoding.deepen(blocks)


def _other_than(encoding: Encoding, candidate: Candidate, alike: Sequence[int]) -> str:
    """Excludes the candidate, and all that only exchange letters with the same label in `alike`.

    Where the labels join letters that no coded image tells apart, these give the same sequence.
    """
    changes = [encoding.code(i, 1 - bit) for i, bit in enumerate(candidate.codes)]
    for i, t in encoding.problem.cells():
        label = alike[candidate.images[i][t]]
        changes += [encoding.cell(i, t, c) for c, other in enumerate(alike) if other != label]
    return either(changes)


class _Reader:
    """Turns models into candidates."""

    def __init__(self, encoding: Encoding, context: z3.Context) -> None:
        self._lengths = encoding.problem.lengths
        self._cells = [z3.Bool(name, context).decl() for name in encoding.unknowns()]
        self._meanings = list(encoding.unknowns().values())
        self._codes = [z3.Bool(encoding.code(i, 0), context).decl() for i in range(encoding.size)]

    def candidate(self, model: z3.ModelRef) -> Candidate:
        images = [[1] * length for length in self._lengths]
        for letter, offset, value in compress(self._meanings, truth(model, self._cells)):
            images[letter][offset] = value
        codes = tuple(int(not one) for one in truth(model, self._codes))
        return Candidate(tuple(map(tuple, images)), codes)
