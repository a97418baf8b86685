"""Using Z3 from several threads, whatever its global settings are.

A context of Z3 serves one thread at a time. Our queries each get a new one. A user's formulas live
in Z3's main context, which is ours only inside `main_context`.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

import z3

UNLIMITED = 2**32 - 1

# Formulas travel as the text that Z3 prints, which these settings would change or cut short.
_PRINTING = {
    "pp.bounded": "false",
    "pp.bv_literals": "true",
    "pp.bv_neg": "false",
    "pp.decimal": "false",
    "pp.fixed_indent": "false",
    "pp.flat_assoc": "true",
    "pp.fp_real_literals": "false",
    "pp.max_depth": "5",
    "pp.max_indent": str(UNLIMITED),
    "pp.max_num_lines": str(UNLIMITED),
    "pp.max_ribbon": "80",
    "pp.max_width": "80",
    "pp.min_alias_size": "10",
    "pp.no_lets": "false",
    "pp.simplify_implies": "true",
    "pp.single_line": "false",
}
_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):
    # A child must not start with the lock held by a thread that it does not have.
    os.register_at_fork(
        before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release
    )


def new_context() -> z3.Context:
    """A context that gives models, and has no limit but those that its solver is given."""
    return z3.Context(model=True, proof=False, unsat_core=False, timeout=UNLIMITED, rlimit=0)


def configured(solver: z3.Solver, *, rlimit: int = 0, timeout: int = UNLIMITED) -> z3.Solver:
    """The solver, with these limits and no others."""
    # Z3's own handler loses a Ctrl-C, or answers as if a limit were met, so Python is to hear it.
    solver.set(ctrl_c=False)
    solver.set(model=True, proof=False, rlimit=rlimit, timeout=timeout, max_conflicts=UNLIMITED)
    return solver


@contextmanager
def main_context() -> Iterator[None]:
    """This thread alone uses the main context, which prints as it does by default.

    Put it on a function as a decorator, so that the function's formulas are freed inside it.
    """
    with _LOCK, ExitStack() as restore:
        if threading.active_count() > 1:
            # A formula in a cycle or a traceback is freed later, by any thread.
            z3.Z3_enable_concurrent_dec_ref(z3.main_ctx().ref())
        for name, default in _PRINTING.items():
            with suppress(z3.Z3Exception):
                if (theirs := z3.get_param(name)) != default:
                    z3.set_param(name, default)
                    restore.callback(z3.set_param, name, theirs)
        yield
