"""`xmdd synth`: a verified oracle for each model."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Generator
from contextlib import closing
from dataclasses import asdict
from functools import partial
from typing import Any

from xmdd.cli.destinations import (
    check_destinations,
    content_suffix,
    distinct_names,
    is_folder,
    make_folder,
)
from xmdd.cli.exports import (
    add_export_arguments,
    check_export,
    exported_text,
    verify_toffoli_level,
    write_export,
)
from xmdd.cli.failures import described, report_failure
from xmdd.cli.parser import whole_number
from xmdd.cli.pipeline import add_pipeline_arguments, check_pipeline, checked_oracle
from xmdd.cli.sources import (
    Given,
    add_model_arguments,
    are_verilog,
    files_of,
    given_files,
    need_each_other,
)
from xmdd.cli.streams import note, send, show_json
from xmdd.cli.summary import is_solved_search, summary
from xmdd.errors import InputError, XmddError
from xmdd.model.names import counted
from xmdd.oracle import Oracle
from xmdd.support import progress
from xmdd.support.files import display_name, write_whole

_Report = dict[str, Any]
"""What `--json` prints."""


def add_arguments(parser: ArgumentParser) -> None:
    add_model_arguments(parser)
    add_pipeline_arguments(parser)
    output = parser.add_argument_group("output")
    add = output.add_argument
    add(
        "-o",
        "--output",
        metavar="PATH",
        help="an OpenQASM file, a .json file for xmdd.load_oracle, a .svg, .png or .pdf picture, "
        "or a folder for several FILEs; by default, standard output",
    )
    add_export_arguments(output)
    add("--json", action="store_true", help="print names, cost and verification, a line per FILE")
    add("-j", "--jobs", type=whole_number(1), default=1, metavar="N", help="take N FILEs at once")


def run(arguments: Namespace) -> int:
    files, output = given_files(arguments), arguments.output
    if output == "-" and arguments.json:
        raise InputError("--json takes standard output; name a file for the circuit with -o")
    check_pipeline(arguments)
    if len(files) > 1 and _is_one_design(arguments):
        _run_one(arguments, tuple(files), _path_of_design(arguments))
        return 0
    if len(files) > 1 or (files and output and is_folder(output)):
        return _run_many(arguments, files)
    _run_one(arguments, files[0] if files else None, None if output == "-" else output)
    return 0


def _is_one_design(arguments: Namespace) -> bool:
    """Whether several files make one model. Where a list of oracles could be meant, they must."""
    output = arguments.output
    is_one_output = not arguments.json if output is None else _names_one_output(output)
    return are_verilog(arguments) if is_one_output else need_each_other(arguments)


def _names_one_output(path: str) -> bool:
    endings = (".qasm", ".qasm3", ".json", ".svg", ".png", ".pdf")
    return path == "-" or (content_suffix(path) in endings and not is_folder(path))


def _path_of_design(arguments: Namespace) -> str | None:
    """Where a design's oracle goes. In a folder it is named for `--top`, or the last file."""
    output: str | None = arguments.output
    if output is None or not is_folder(output):
        return None if output == "-" else output
    make_folder(output)
    return os.path.join(output, *distinct_names([arguments.top or arguments.files[-1]], ".qasm"))


def _run_one(arguments: Namespace, file: Given | None, path: str | None) -> None:
    check_export(arguments, path)
    if path is not None:
        check_destinations([path], arguments.files)
    oracle, report = _build(arguments, file)
    if path is not None:
        write_export(arguments, oracle, path)
    elif not arguments.json:
        send(exported_text(arguments, oracle))
    _tell(arguments, report | {"output": path})


def _run_many(arguments: Namespace, files: list[str]) -> int:
    """Write each oracle as it ends, but report in the order of the files."""
    if arguments.draw:
        raise InputError("--draw takes one model; give one FILE, and no folder")
    paths = _paths_in_folder(arguments, files)
    waiting: dict[int, _Report | XmddError] = {}
    statuses: list[int] = []
    task = f"synthesizing {counted(len(files), 'file')}"
    progress.report(task, 0, len(files))
    with closing(_outcomes(arguments, files)) as outcomes:
        for place, outcome in outcomes:
            waiting[place] = _stored(outcome, paths[place])
            while (turn := len(statuses)) in waiting:
                statuses.append(_conclude(arguments, files[turn], waiting.pop(turn)))
            progress.report(task, len(statuses) + len(waiting), len(files))
    if any(statuses) and len(files) > 1:
        note(f"xmdd: {sum(map(bool, statuses))} of {len(files)} files failed")
    return max(statuses)


def _paths_in_folder(arguments: Namespace, files: list[str]) -> list[str] | list[None]:
    folder = arguments.output
    if "-" in files and len(files) > 1:
        raise InputError("standard input cannot be one of several files; save it to a file")
    if folder is None and arguments.json:
        return [None] * len(files)
    is_file = folder and content_suffix(folder) in (".qasm", ".qasm3", ".json")
    if folder in (None, "-") or (is_file and not is_folder(folder)):
        raise InputError("several files need a folder; give -o FOLDER, or --json for costs alone")
    make_folder(folder)
    paths = [os.path.join(folder, name) for name in distinct_names(files, ".qasm")]
    check_destinations(paths, files)
    return paths


def _outcomes(
    arguments: Namespace, files: list[str]
) -> Generator[tuple[int, tuple[_Report, str] | XmddError], None, None]:
    from xmdd.cli.workers import in_processes
    from xmdd.support.executors import map_unordered

    # Each task would otherwise carry the whole list of files.
    work = partial(_build_program, Namespace(**vars(arguments) | {"files": []}))
    if min(arguments.jobs, len(files)) == 1:
        yield from map_unordered(work, files, executor=None)
    else:
        yield from in_processes(work, files, arguments.jobs)


def _build(arguments: Namespace, file: Given | None) -> tuple[Oracle, _Report]:
    oracle, verification = checked_oracle(arguments, file)
    is_toffoli_level = arguments.level == "toffoli"
    if is_toffoli_level and verification is not None:
        verification = verify_toffoli_level(oracle, arguments.verify_seconds)
    return oracle, {
        "file": None if file is None else files_of(file)[0],
        **({"files": file} if isinstance(file, tuple) else {}),
        "kind": oracle.kind,
        "strategy": oracle.strategy,
        "inputs": oracle.inputs,
        "outputs": oracle.outputs,
        "cost": asdict(oracle.cost),
        **({"toffolis": oracle.toffolis} if is_toffoli_level else {}),
        "proved": verification is not None and verification.proved,
        "verification": str(verification or "not verified"),
        "from_solved_bdd": is_solved_search(oracle, is_file=file is not None),
    }


def _build_program(arguments: Namespace, file: str) -> tuple[_Report, str]:
    oracle, report = _build(arguments, file)
    return report, "" if arguments.output is None else exported_text(arguments, oracle)


def _stored(outcome: tuple[_Report, str] | XmddError, path: str | None) -> _Report | XmddError:
    if isinstance(outcome, XmddError):
        return outcome
    report, program = outcome
    try:
        if path is not None:
            write_whole(path, program)
    except XmddError as error:
        return error
    return report | {"output": path}


def _conclude(arguments: Namespace, file: str, outcome: _Report | XmddError) -> int:
    if not isinstance(outcome, XmddError):
        _tell(arguments, outcome)
        return 0
    if arguments.json:
        show_json({"file": file, "error": described(outcome)})
    return report_failure(outcome, display_name(file))


def _tell(arguments: Namespace, report: _Report) -> None:
    if arguments.json:
        show_json(report)
    elif not arguments.quiet:
        note(summary(report))
