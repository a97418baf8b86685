"""The entry point: finding the subcommand, and turning whatever happens into an exit status."""

from __future__ import annotations

import _thread
import atexit
import gc
import importlib
import os
import sys
import time
import traceback
from collections.abc import Sequence
from typing import Annotated

import typer

from apwen_sym import __version__
from apwen_sym.cli.arguments import Command, Group, shield
from apwen_sym.cli.common import ExitStatus
from apwen_sym.cli.contents import COMMANDS
from apwen_sym.cli.streams import OutputLost, fill_closed_descriptors, guarded, warn
from apwen_sym.errors import (
    ApwenError,
    CertificateError,
    GrowthError,
    ProofError,
    TimeLimitError,
)
from apwen_sym.support.causes import NO_ROOM, cause_of
from apwen_sym.support.places import one_run


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"apwen {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_show_version)
    ] = False,
) -> None:
    """Hankel determinants of sequences: compute them, and prove things for every n.

    Exit status: 0 proved, or true on all that was asked; 1 refuted; 2 bad input; 3 undecided.
    See also 'apwen COMMAND --help' and 'apwen --version'.

    Examples:
      apwen check '1->10,0->11'
      apwen pattern paperfolding --mod 2
      apwen search --alphabet pm1 --lengths 9,9
    """


def build(names: Sequence[str] = COMMANDS) -> typer.Typer:
    """The command with these subcommands."""
    app = typer.Typer(
        cls=Group,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in names:
        module = importlib.import_module(f"apwen_sym.cli.{name}")
        if hasattr(module, "app"):
            for command in module.app.registered_commands:
                command.cls = Command
            app.add_typer(module.app, name=name, cls=Group)
        else:
            app.command(name, cls=Command)(module.command)
    return app


def _run(arguments: list[str]) -> int:
    # Loading only the subcommand asked for keeps the start-up short.
    app = build(arguments[:1] if arguments[0] in COMMANDS else COMMANDS)
    try:
        with one_run():
            status = app(list(map(shield, arguments)), prog_name="apwen", standalone_mode=False)
    except SystemExit as stop:
        # Typer answers any broken pipe with status 1, which here would mean "refuted".
        if isinstance(stop.__context__, OSError):
            raise stop.__context__ from None
        raise
    finally:
        sys.stdout.flush()
    return int(status or 0)


def _complain(message: object, status: ExitStatus) -> int:
    warn(" ".join(["apwen:", *str(message).split()]))
    return status


def _unwritten(error: OSError) -> int:
    if isinstance(error, BrokenPipeError):
        return ExitStatus.CLOSED_PIPE
    return _complain(f"cannot write the output: {cause_of(error)}", ExitStatus.BAD_INPUT)


def _interrupt_outside_the_hook(thread: int) -> None:
    """An interrupt that landed in the hook below would be lost for good."""
    while True:
        time.sleep(0.01)
        stack = traceback.walk_stack(sys._current_frames().get(thread))
        if all(frame.f_code is not _repeat_lost_interrupt.__code__ for frame, _ in stack):
            _thread.interrupt_main()
            return


def _repeat_lost_interrupt(unraisable: sys.UnraisableHookArgs) -> None:
    """Python discards a Ctrl-C that lands in a finaliser, and Z3's objects all have one.

    Theirs also fail on an object that Ctrl-C left half made, which is not worth a traceback.
    """
    if unraisable.exc_type is KeyboardInterrupt:
        _thread.start_new_thread(_interrupt_outside_the_hook, (_thread.get_ident(),))
    elif getattr(unraisable.object, "__module__", "") != "z3.z3":
        sys.__unraisablehook__(unraisable)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    if arguments is None:
        # The process is ours. Collecting while it starts and ends takes a fifth of a short run.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
        # Typer converts arguments with Pydantic, whose search for plugins takes a tenth more.
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
        sys.unraisablehook = _repeat_lost_interrupt
        fill_closed_descriptors()
    arguments = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    with guarded(arguments):
        return _status(arguments)


def _status(arguments: list[str]) -> int:
    try:
        return _run(arguments)
    except OutputLost as lost:
        return _unwritten(lost.error)
    except (CertificateError, ProofError) as error:
        return _complain(error, ExitStatus.REFUTED)
    except (GrowthError, TimeLimitError) as error:
        return _complain(f"undecided: {error}", ExitStatus.UNDECIDED)
    except ApwenError as error:
        if isinstance(error.__cause__, BrokenPipeError):
            return ExitStatus.CLOSED_PIPE
        return _complain(error, ExitStatus.BAD_INPUT)
    except typer.TyperException as error:
        return _complain(f"{error.format_message().rstrip('.')} (see --help)", ExitStatus.BAD_INPUT)
    except MemoryError:
        return _complain("out of memory; ask for less", ExitStatus.UNDECIDED)
    except KeyboardInterrupt:
        return ExitStatus.INTERRUPTED
    except Exception as error:
        # ctypes wraps a Ctrl-C that lands while it converts an argument for Z3.
        if type(error).__name__ == "ArgumentError" and "KeyboardInterrupt" in str(error):
            return ExitStatus.INTERRUPTED
        if isinstance(error, OSError) and error.errno in NO_ROOM:
            return _unwritten(error)
        traceback.print_exc()
        return _complain("this is a fault of ours, not a verdict", ExitStatus.CRASHED)
