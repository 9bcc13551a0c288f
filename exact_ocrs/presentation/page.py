"""A report as one HTML page that needs no other file, no script and no network."""

import base64
import html
from collections.abc import Mapping, Sequence

from exact_ocrs.presentation.columns import Table
from exact_ocrs.presentation.markup import escaped, html_table

_SHOWN_CHARACTERS = 20_000
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff;
  max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h1, p, li { overflow-wrap: anywhere; } ul { margin-top: .2rem; }
h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd; }
.wide { overflow-x: auto; }
table { font-size: .875rem; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: .25rem 1.2rem .25rem 0; border-bottom: 1px solid #eee; vertical-align: top; }
img { max-width: 100%; } figure { margin: 1rem 0; } figcaption, .note { color: #555; font-size: .9rem; }
pre { background: #f6f6f6; padding: .8rem; overflow: auto; max-height: 24rem; font-size: .8rem; }
"""


def page(title: str, lead: str, sections: Sequence[tuple[str, str]]) -> str:
    """The sections' bodies are HTML already, and an empty one is left out."""
    body = headed(sections, "h2")
    plain_title = escaped(title).replace("<span>$</span>", "$")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{plain_title}</title><style>{_STYLE}</style></head>\n"
        f"<body><h1>{escaped(title)}</h1>\n<p>{escaped(lead)}</p>\n{body}</body></html>\n"
    )


def headed(sections: Sequence[tuple[str, str]], tag: str) -> str:
    """Each section that has a body, under its heading."""
    return "".join(f"<{tag}>{escaped(heading)}</{tag}>\n{content}\n" for heading, content in sections if content)


def paragraph(text: str) -> str:
    """Plain text."""
    return f"<p>{escaped(text)}</p>"


def notes(heading: str, items: Sequence[str]) -> str:
    """A list in small print, or nothing if it is empty."""
    if not items:
        return ""
    listed = "".join(f"<li>{escaped(item)}</li>" for item in items)
    return f'<div class="note">{escaped(heading)}<ul>{listed}</ul></div>'


def table(rows: Table, note: str) -> str:
    """A table that scrolls sideways if it must, with a note under it."""
    return f'<div class="wide">{html_table(rows)}</div><p class="note">{escaped(note)}</p>'


def figure(svg: bytes | None, caption: str) -> str:
    """The picture with its caption, or nothing if there is no picture."""
    if svg is None:
        return ""
    data = base64.b64encode(svg).decode()
    image = f'<img alt="{html.escape(caption)}" src="data:image/svg+xml;base64,{data}">'
    return f"<figure>{image}<figcaption>{escaped(caption)}</figcaption></figure>"


def folded(heading: str, content: str, is_open: bool) -> str:
    """HTML that the reader can fold and unfold."""
    tag = "<details open>" if is_open else "<details>"
    return f'{tag}<summary>{escaped(heading)}</summary><div class="wide">{content}</div></details>'


def downloads(files: Mapping[str, str]) -> str:
    """For each file, a link that saves it, and its beginning to unfold."""
    parts = []
    for name, content in files.items():
        data = base64.b64encode(content.encode()).decode()
        link = f'<a download="{name}" href="data:application/octet-stream;base64,{data}">{name}</a>'
        shown = "\n".join(map(escaped, content[:_SHOWN_CHARACTERS].splitlines()))
        if len(content) > _SHOWN_CHARACTERS:
            shown += "\n... (the download is whole)"
        parts.append(f"<details><summary>{link}</summary><pre>{shown}</pre></details>")
    return "\n".join(parts)
