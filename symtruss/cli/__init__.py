"""The command line: the only place that prints. Commands import the engine when they run, so that help is quick."""

import gc
import io
import os
import sys

import click

from symtruss import __version__
from symtruss.cli import batch, formulas, girders, pictures, structures
from symtruss.errors import SymtrussError

INTERRUPTED = 130


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__)
def commands() -> None:
    """Verified closed-form formulas for trusses and frames with any number of panels.

    FAMILY is a catalogue name or the path of a family file.

    \b
    Example:
      symtruss derive lattice-frame --set m=2

    \b
    Exit codes: 0 done, 1 a formula disagrees, 2 bad input, 3 a mechanism, 4 no closed form.
    """


for module in (formulas, structures, pictures, girders, batch):
    for command in vars(module).values():
        if isinstance(command, click.Command):
            commands.add_command(command)


def run(arguments: list[str] | None = None) -> int:
    """Runs one command and gives its exit code."""
    try:
        return int(commands.main(arguments, "symtruss", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        click.echo("interrupted", err=True)
        return INTERRUPTED
    except SymtrussError as error:
        click.echo(f"{'error: ' * (error.exit_code == 2)}{error}", err=True)
        return error.exit_code


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.set_int_max_str_digits(200_000)  # exact results can be very long
    # The numeric checks are small, and more threads only cost their start-up and fight with --jobs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # the work makes many objects and few cycles
    code = run()
    gc.freeze()  # spares the last collection at exit
    sys.exit(code)
