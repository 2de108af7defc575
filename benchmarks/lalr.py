"""Parses the program on standard input with Lark's LALR parser, by the grammar of specs/imp.language.

Prints the number of statements in its outermost sequence.
"""

import sys
from typing import Any

from lark import Lark

_GRAMMAR = r"""
?command:   statement ";" command | statement
?statement: "skip" -> skip
          | NAME ":=" sum -> assignment
          | "if" test "then" command "else" command "end" -> choice
          | "while" test "do" command "end" -> loop
          | "(" command ")"
?test:      "true" -> true | "false" -> false | "not" test -> negation
          | sum "==" sum -> equal | sum "<" sum -> less
?sum:       sum "+" product -> add | sum "-" product -> subtract | product
?product:   product "*" factor -> multiply | factor
?factor:    NUMBER | NAME | "(" sum ")"
NAME:       /[a-z_][A-Za-z0-9_']*/
NUMBER:     /[0-9]+/
%ignore /[ \t\n]+/
"""

if __name__ == "__main__":
    tree: Any = Lark(_GRAMMAR, start="command", parser="lalr").parse(sys.stdin.read())
    count = 1
    while tree.data == "command":
        tree, count = tree.children[1], count + 1
    print(count)
