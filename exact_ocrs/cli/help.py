"""What `--help` says beyond the flags. It is loaded only when help is asked for."""

from collections.abc import Iterable, Mapping

from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.cli.commands import COMMANDS, Command
from exact_ocrs.exports import FORMAT_MEANINGS
from exact_ocrs.models import MODELS
from exact_ocrs.presentation.columns import hanging, padded
from exact_ocrs.reading.formats import FORMATS

_STATUSES = "exit status:\n  0 done or holds; 1 refuted or rejected; 2 bad input; 3 over a limit or undecided; 70 a bug"


def with_file_formats(text: str) -> str:
    """An operand's help, with the names of the formats in place of `{formats}`."""
    return text.format(formats=", ".join(each.name for each in FORMATS))


def epilog(command: Command | None) -> str:
    """The end of a command's help, or without one, of the program's."""
    if command is None:
        sections = [_examples(f"{each.name} {each.examples[0]}" for each in COMMANDS.values())]
    else:
        sections = _glossaries(command)
        sections.append(_examples(f"{command.name} {example}" for example in command.examples))
    return "\n\n".join([*sections, _STATUSES])


def _glossaries(command: Command) -> list[str]:
    """What each name means, for those of the command's flags that take names."""
    flags = command.flags.split()
    sections = []
    if "--arrival" in flags:
        models = {name: model.meaning for name, model in MODELS.items() if command.takes_model(model)}
        sections.append(_glossary("arrival models", models))
    if "--batches" in flags:
        sections.append(_on_sets(command))
    if "--algorithm" in flags:
        sections.append(_glossary("algorithms", {name: each.meaning for name, each in ALGORITHMS.items()}))
    if "--format" in flags:
        sections.append(_glossary("formats", FORMAT_MEANINGS))
    return sections


def _on_sets(command: Command) -> str:
    text = "Commas part the elements of a set, and semicolons part the sets, so a shell needs quotes around them."
    takers = [name for name, model in MODELS.items() if model.batch_order and command.takes_model(model)]
    if "--arrival" in command.flags.split():
        text += f" Only these models take batches, exclusive sets or a file's joint laws: {', '.join(takers)}."
    return "\n".join(["batches and exclusive sets:", *hanging("  ", text)])


def _glossary(title: str, meanings: Mapping[str, str]) -> str:
    widest = max(map(len, meanings))
    lines = [f"{title}:"]
    for name, meaning in meanings.items():
        lines += hanging(f"  {padded(name, widest)}  ", meaning)
    return "\n".join(lines)


def _examples(examples: Iterable[str]) -> str:
    lines = [f"  exact-ocrs {example}".rstrip() for example in examples]
    return "\n".join(["examples:", *lines])
