"""Every way to make one small slip in a spec."""

import re

_SECTION = re.compile(r"^.*\w.*\n=+\n", re.MULTILINE)
_CODE = re.compile(
    r'#.*|(?P<string>"(?:[^"\\\n]|\\.)*")|(?P<bracket>[][()])|(?P<word>\w+)|(?P<sign>[^][()\w\s"#]+)'
)
_DECLARED = re.compile(r"^\(?(?P<name>[^\s()#]+)\)? *(?:::=|: )", re.MULTILINE)


def slips(text):
    """Each is its kind, its place, and the text that has it."""

    def edit(kind, start, end, new=""):
        return kind, start, text[:start] + new + text[end:]

    for heading in _SECTION.finditer(text):
        start, end = heading.span()
        underline = text.index("\n", start)
        yield edit("heading", start, end)
        yield edit("heading", start, underline)
        yield edit("heading", underline + 1, end)
        yield edit("heading", underline - 2, underline - 1)
        yield edit("heading", start, underline, "Chapter")
    for line in re.finditer(r"^ *[^#\s].*\n", text, re.MULTILINE):
        yield edit("line", *line.span())
    for declared in _DECLARED.finditer(text):
        yield edit("declared name", declared.end("name"), declared.end("name"), declared["name"][-1])
    for token in _CODE.finditer(text):
        if token["string"]:
            yield edit("quote", token.start(), token.start() + 1)
            yield edit("quote", token.end() - 1, token.end())
            yield edit("both quotes", *token.span(), token["string"][1:-1])
        elif token.lastgroup:
            yield edit(token.lastgroup, *token.span())
