"""Inline grammars with lists, levels and comments, for tests of the parser and the printer."""

from __future__ import annotations

from functools import cache

from front_end import read, section

from algt_logic.grammar.parser import Parser
from algt_logic.grammar.trees import Kind, Tree
from algt_logic.search.holes import parse_pattern
from algt_logic.spec.typecheck.grammars import build_grammar
from algt_logic.support.errors import Diagnostic
from algt_logic.support.source import Source

TERMS = r"""
e     ::= Number | var | "{" {field ","}* "}" | ParO e ParC
        > e "." var
        > e e
        > e "*" e | e "/" e
        > e "+" e | e "-" e
        > none: e "<" e | e "<=" e
        > "\\" var ":" type "." e | "if" e "then" e "else" e
var   ::= Name
field ::= var "=" e
type  ::= "Int" | UpperName | ParO type ParC > right: type "->" type
env   ::= {entry ","}*
entry ::= var ":" type
Comments
========
"//"
"/*" "*/"
"""
CLASSES = """
e      ::= "new" class "(" {e ","}* ")" | var | ParO e ParC
         > e "." var "(" {e ","}* ")" | e "." var
         > "(" class ")" e
var    ::= Name
class  ::= UpperName
field  ::= class var ";"
method ::= class var "(" ")" "{" e? "}"
decl   ::= "class" class "{" field* method* "}"
table  ::= decl*
"""
PROCESSES = r"""
p      ::= "0" | ParO p ParC > p "\\" Name > action "." p > p "+" p > "rec" UpperName "." p
action ::= "tau" | Name | "~" Name
"""


@cache
def parser_for(forms: str) -> Parser:
    """The grammar is not checked, so it may be one that a spec would be refused for."""
    mistakes: list[Diagnostic] = []
    file = read(section("Syntax", forms), mistakes)
    assert not mistakes
    return Parser(build_grammar(file))


def parsed(forms: str, text: str, form: str | None = None) -> Tree:
    """`text`, which may have holes, as `form` or else as the first form."""
    pattern = parse_pattern(parser_for(forms), [Source("term", text)], [form or forms.split(maxsplit=1)[0]])
    return pattern.arguments[0]


def outline(tree: Tree) -> str:
    """A small tree with round brackets around each sequence, and square ones around each list."""
    if tree.constructor.is_list:
        return f"[{'|'.join(map(outline, tree.elements()))}]"
    if tree.constructor.kind is not Kind.CHOICE:
        return tree.text
    parts = [part if isinstance(part, str) else outline(part) for part in tree.parts()]
    return parts[0] if len(parts) == 1 else f"({' '.join(parts)})"
