"""A language with many kinds of notation, and a way to show what its rules were read as."""

from __future__ import annotations

from front_end import section

from algt_logic.spec import typed

SYNTAX = r"""
var    ::= Name
label  ::= Name
loc    ::= "#" Number
type   ::= "Int" | "Ref" type | ParO type ParC > right: type "->" type
e      ::= Number | "true" | "false" | "()" | "_" | var | loc | "[" {e ","}* "]" | ParO e ParC
         > left: e "[" e "]" | e "." label | e "?"
         > "!" e | "-" e | "not" e
         > left: e e
         > left: e "-" e | e "+" e
         > none: e "<" e | e ".." e | e "<=" e
         > left: e "and" e | e "||" e
         > left: e "or" e | e "|" e
         > "λ" var "." e | "return" e? | "fun" "(" {var ","}* ")" "=>" e | "let" var "=" e "in" e
cell   ::= loc "↦" e
store  ::= {cell ","}*
config ::= "⟨" e "," store "⟩"
entry  ::= var ":" type
env    ::= {entry ","}*
row    ::= {e ","}*
matrix ::= {row ";"}*
i      ::= "push" Number | "add" | "block" i* "end"
code   ::= i*
stack  ::= {Number ":"}+
names  ::= var*
block  ::= i* e
"""
ROOTS = """
x, y : var
k    : label
l    : loc
n    : Number
T    : type
e    : e
σ    : store
Γ    : env
r    : row
i    : i
is   : code
s    : stack
xs   : names
v    : e ::= n | true | false | l | λx. e | [v ...]
w    : v
E    : e ::= □ | E e | v E | !E | E || e
           | E "|" e | [v ..., E, e ...]
"""
BINDERS = """
λx. e               binds x in e
fun (x ...) => e    binds x in e
"""
FUNCTIONS = """
lookup : store -> loc -> v
lookup(σ1, l ↦ v, σ2, l) = v
free : e -> names
free(e) = !freeVars(e)
"""
RELATIONS = """
(→)     : e (in), store (in), e (out), store (out)  Written as "⟨_, _⟩ → ⟨_, _⟩"
(⇒)     : config (in), config (out)
(⇓)     : e (in), v (out)
(⊢)     : env (in), e (in), type (out)              Written as "_ ⊢ _ : _"
(run)   : code (in), stack (in), stack (out)        Written as "_ / _ --> _"
(✓)     : e (in)
(rows)  : matrix (in), row (out)
(apart) : var (in), e (in)                          Written as "_ # _"
"""


def paper(**more: str) -> str:
    """The language, with more lines in the named sections. Those of the last one named end the text."""
    texts = {"Syntax": SYNTAX, "Metavariables": ROOTS, "Binders": BINDERS, "Functions": FUNCTIONS}
    texts["Relations"] = RELATIONS
    for heading, lines in more.items():
        texts[heading] = texts.pop(heading, "") + lines
    return "\n".join(section(heading, text.strip("\n")) for heading, text in texts.items())


def rule(conclusion: str, premises: str = "", name: str = "R") -> str:
    return f"\n{premises}\n--- [{name}]\n{conclusion}\n"


def outline(node: typed.Term | typed.Premise) -> str:
    """Round brackets for each choice and square ones for each list; `*` marks a run."""
    if isinstance(node, typed.Premise):
        inner = typed.premises_in(node) or typed.terms_of(node)
        head = getattr(node, "relation", None) or getattr(node, "sign", type(node).__name__)
        return f"{head}{{{'; '.join(map(outline, inner))}}}"
    parts = list(map(outline, typed.parts_of(node)))
    if isinstance(node, typed.Node):
        children = iter(parts)
        return f"({' '.join(p.text if p.is_keyword else next(children) for p in node.constructor.parts)})"
    if isinstance(node, typed.Constant):
        return " ".join(node.tree.tokens())
    if isinstance(node, typed.Text):
        return repr(node.text)
    layout = {
        "Variable": "{0.name}",
        "Wildcard": "any",
        "Hole": "□",
        "Items": "[{1}]",
        "Repeat": "{1}…",
        "Splice": "*{1}",
        "Call": "{0.function}({1})",
        "Builtin": "!{0.name}({1})",
        "Plugged": "{0.name}[{1}]",
    }
    return layout[type(node).__name__].format(node, ", ".join(parts))
