"""Commands that make drawings, plots and reports."""

from typing import Any

import click

from symtruss.cli.options import (
    explaining,
    load_option,
    no_proof_option,
    output_option,
    problem_from,
    problem_options,
    result_option,
    search_options,
    searching,
    set_options,
    show_notes,
)

PICTURE = ".svg, .png, .pdf or .tikz"


@click.command()
@click.argument("family")
@load_option
@result_option
@set_options
@output_option(PICTURE)
@click.option("--node-labels", is_flag=True, help="Name the nodes.")
@click.option("--bar-labels", is_flag=True, help="Number the bars in the order of the file.")
@click.option("--forces", is_flag=True, help="Colour and weight the bars by their force.")
@click.option("--envelope", is_flag=True, help="Show each bar's greatest and least force over the load's positions.")
@click.option("--deformed", is_flag=True, help="Add the deformed shape.")
@click.option("--moments", is_flag=True, help="Add the bending moments of beams, with their extremes.")
@click.option("--shear", is_flag=True, help="Add the shear forces of beams.")
@click.option("--axial", is_flag=True, help="Add the axial forces as diagrams.")
@click.option("--dimensions", is_flag=True, help="Add dimension lines, the sizes of the loads, and the counts.")
@click.option("--mode", type=int, metavar="N", help="Show this mode of the masses of a frequency result; 1 is lowest.")
@click.option("--view", nargs=2, type=float, metavar="TURN TILT", help="Look at a space truss from these angles.")
def draw(family: str, settings: dict[str, str], output: str, **options: Any) -> None:
    """Draw one structure; a mechanism is drawn with its velocities.

    \b
    Example:
      symtruss draw pratt --set n=3 --forces -o pratt.svg
      symtruss draw pratt --set n=3 --result dunkerley --mode 2 -o mode.svg
    """
    from symtruss.api import pictures
    from symtruss.output.pictures.picture import kind_of

    kind_of(output)
    pictures.draw(family, set=settings, **options).save(output)


@click.command()
@problem_options
@click.option("--over", metavar="NAME=RANGE", required=True, help="A count or a symbol, as in n=1..20 or h=1..8.")
@click.option("--curves", metavar="NAME=VALUES", help="One curve for each value, as in h=2,3,4.")
@click.option("--asymptote", is_flag=True, help="Add the asymptote as the count grows.")
@click.option("--spectrum", is_flag=True, help="Plot all natural frequencies of the masses of a frequency result.")
@click.option("--errors", is_flag=True, help="Plot the errors of the bounds on the first frequency.")
@output_option(PICTURE)
@search_options
def plot(over: str, curves: str | None, asymptote: bool, output: str, **options: Any) -> None:
    """Plot a result against a count or a dimension. Symbols without a value are set to 1.

    \b
    Example:
      symtruss plot warren --over n=2..20 --set a=30/n --set P=1/n --curves h=2,3 -o warren.svg
      symtruss plot pratt --spectrum --over n=1..20 -o spectra.svg
    """
    from symtruss.api import pictures
    from symtruss.output.pictures.picture import kind_of

    kind_of(output)
    choices = {name: options[name] for name in ("family", "load", "result", "stiffness", "part", "spectrum", "errors")}
    with searching(options) as search:
        picture = pictures.plot(
            over=over, set=options["settings"], curves=curves, asymptote=asymptote, search=search, **choices
        )
    picture.save(output)
    show_notes(picture.notes)


@click.command()
@problem_options
@output_option(".html, .tex or .md")
@no_proof_option
@search_options
def report(output: str, **options: Any) -> None:
    """Write one document with the drawing, the formula, its proof and a plot.

    \b
    Example:
      symtruss report lattice-frame --set m=2 -o frame.html
    """
    from symtruss.api.derivation import derived
    from symtruss.output.pictures.picture import kind_of
    from symtruss.output.report.writers import WRITERS

    kind_of(output, tuple(WRITERS))
    with explaining("text"), searching(options) as search:
        derived(problem_from(options), search, not options["no_proof"]).report(output)


@click.command()
@click.argument("family", required=False)
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="On this computer; any free one by default.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def view(family: str | None, port: int, no_browser: bool) -> None:
    """Open a live page that follows the file as you save it, until Ctrl-C. Without FAMILY, it shows the catalogue.

    \b
    Example:
      symtruss view pratt
    """
    from symtruss.view.server import serving

    with serving(family, port) as server:
        click.echo(server.address)
        if not no_browser:
            server.open_browser()
        server.run()
