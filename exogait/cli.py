"""The commands. Each imports what it needs when it runs, so that --help is quick."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from datasets.errors import InputError

app = typer.Typer(
    help="From gait captures to simulated wearable-sensor data and trained models.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

ConfigFile = Annotated[Path | None, typer.Option(help="YAML settings that replace the preset's.")]
Data = Annotated[Path | None, typer.Option(help="The data folder.  [default: data]")]
TrialFile = Annotated[Path, typer.Argument(metavar="TRIAL", help="A C3D, TRC or BVH file.")]
Static = Annotated[Path | None, typer.Option(help="A standing trial of the same person.")]
Person = Annotated[str, typer.Option(help="Whom to take, in a file with several people.")]
Scale = Annotated[float | None, typer.Option(min=0, help="For a file that states no unit.")]


def _add_workflow_command(name: str, target: str, summary: str) -> None:
    @app.command(name, help=summary)
    def command(
        snakemake_args: Annotated[
            list[str] | None, typer.Argument(metavar="[-- SNAKEMAKE ARGS]")
        ] = None,
        preset: Annotated[
            str | None, typer.Option(help="quick (default), standard or paper.")
        ] = None,
        study: Annotated[
            list[str] | None, typer.Option(help="Only this study; repeatable.")
        ] = None,
        data: Data = None,
        out: Annotated[
            Path | None, typer.Option(help="The results folder.  [default: results]")
        ] = None,
        config_file: ConfigFile = None,
    ) -> None:
        from exogait.launch import launch, own_settings

        settings = own_settings(config_file, preset=preset, studies=study, data=data, out=out)
        raise typer.Exit(launch(target, settings, snakemake_args or []))


_add_workflow_command("run", "all", "Run the whole workflow, from captures to the report.")
_add_workflow_command("generate", "generate", "Make only the synthetic dataset.")
_add_workflow_command("validate", "validate", "Score the simulator on force plates and real IMUs.")


@app.command()
def simulate(
    trial: TrialFile,
    out: Annotated[Path, typer.Option(help="A .parquet or .csv file.")],
    engine: Annotated[str | None, typer.Option(help="prescribed (default) or dynamic.")] = None,
    static: Static = None,
    person: Person = "",
    mass_kg: Annotated[float | None, typer.Option(min=1, help="The wearer's mass.")] = None,
    metres_per_unit: Scale = None,
    config_file: ConfigFile = None,
) -> None:
    """Replay one trial as recorded, with ideal sensors, on the file's own clock."""
    from exogait.trials import replay, sources

    chosen = sources(trial, static, config_file, person, metres_per_unit, mass_kg)
    typer.echo(replay(*chosen, engine, out))


@app.command()
def inspect(
    trial: TrialFile,
    static: Static = None,
    person: Person = "",
    metres_per_unit: Scale = None,
    config_file: ConfigFile = None,
) -> None:
    """Show what was found in a capture, and what stops its use."""
    from exogait.trials import findings, sources

    for name, found in findings(*sources(trial, static, config_file, person, metres_per_unit)):
        typer.echo(f"{name:14}{found}")


@app.command()
def models(csv: Annotated[bool, typer.Option("--csv", help="As CSV.")] = False) -> None:
    """List every model, with its parameters at its paper's input size."""
    from models.sizes import model_sizes

    sizes = model_sizes()
    typer.echo(sizes.to_csv(index=False) if csv else sizes.to_string(index=False) + "\n", nl=False)


@app.command()
def fit_builtin(
    out: Annotated[Path, typer.Option(help="The JSON file to write.")], data: Data = None
) -> None:
    """Fit the built-in gaits' tables to the freely licensed trials in the data folder."""
    from sim.gait.builtin_fit import fit_tables

    for activity, table in fit_tables(data or Path("data"), out).items():
        typer.echo(f"{activity}: {table['trials']} trials of {table['people']} people")


def main() -> None:
    try:
        app(prog_name="exogait")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
