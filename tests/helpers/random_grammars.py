"""The syntax, metavariables and binders of a random spec in paper notation.

A choice is given as words. A word is a form, a list such as `e,*` or `k?`, or else a keyword.
"""

import re
from typing import NamedTuple

ROOTS = {
    "e": "ed", "k": "kj", "var": "xy", "Number": "nm", "field": "f", "entry": "b", "env": "Γ", "row": "r",
    "full": "s", "pat": "p", "v": "v", "w": "w", "values": "u",
}  # fmt: skip
"""By form or subset."""
SUBSETS = ("v", "w")
LISTS = {"env": "entry,*", "row": "e,*", "full": "e,+"}
RUNS = {**LISTS, "values": "e,*"}
"""The lists, and a subset of one."""

_CLOSED = [
    "{ field;* }",
    "do e;+ od",
    "opt e? end",
    "tags k* end",
    "< e , e >",
    "with env end",
    "set var e end",
]
_OPERATORS = ["e !", "e e", "e + e", "e * e", "~ e", "if e then e"]
_BINDERS = {
    "\\ var . e": "\\x . e    binds x in e",
    "let var = e in e": "let x = d in e    binds x in e",
    "fun var,* => e": "fun x ... => e    binds x in e",
    "case pat = e in e": "case p = d in e    binds each var of p in e",
    "rec var var,+ => e": "rec y x ... => e    binds y in e; binds x in e",
}


class Slot(NamedTuple):
    form: str
    separator: str = ""
    repeat: str = ""


def slot_of(word):
    """None for a keyword. A form that is a list counts as that list."""
    found = re.fullmatch(r"(\w+)([,;]?)([*+?]?)", RUNS.get(word, word))
    return Slot(*found.groups()) if found and found[1] in ROOTS else None


def joined(slot, items):
    return f"{slot.separator} ".join(items)


def written(choice, fill):
    """A choice as a term, with `fill` giving the text for each slot and its place among the words."""
    words = [fill(slot_of(word), i) if slot_of(word) else word for i, word in enumerate(choice.split())]
    text = " ".join(filter(None, words))
    return f"({text})" if choice in (*_OPERATORS, *_BINDERS) else text


class RandomGrammar:
    def __init__(self, random):
        self.random = random
        self.closed = [random.choice(["[ e,* ]", "[ row ]"]), *random.sample(_CLOSED, random.randint(1, 2))]
        self.operators = random.sample(_OPERATORS, random.randint(0, 3))
        self.binders = random.sample(list(_BINDERS), random.choice([0, 1, 1, 2]))
        self.choices = {
            "e": [*self.closed, *self.operators, *self.binders],
            "field": ["k = e"],
            "entry": ["var : k"],
            "pat": ["⟪ pat,* ⟫", "@ k"],
        }

    def syntax(self):
        atoms = " | ".join([*map(_in_grammar, self.closed), "Number", "k", "var", "ParO e ParC"])
        levels = [[operator] for operator in self.operators]
        if len(levels) > 1 and "e e" not in self.operators[:2] and self.random.random() < 0.3:
            levels[:2] = [self.operators[:2]]
        lines = [
            "var ::= Name",
            'k ::= "A" | "B" | "C"',
            *(f"{form} ::= {_in_grammar(self.choices[form][0])}" for form in ("field", "entry")),
            *(f"{form} ::= {_in_grammar(shape)}" for form, shape in LISTS.items()),
            f"pat ::= {' | '.join(map(_in_grammar, self.choices['pat']))} | var",
            f"e ::= {atoms}",
        ]
        for level in filter(None, [*levels, self.binders]):
            is_infix = any(re.fullmatch("e .*e", choice) for choice in level)
            grouping = self.random.choice(["", "left: ", "right: ", "none: "]) * is_infix
            lines.append(f"  > {grouping}{' | '.join(map(_in_grammar, level))}")
        return "\n".join(lines)

    def metavariables(self):
        lines = [
            f"{', '.join(roots)} : {form}"
            for form, roots in ROOTS.items()
            if form not in (*SUBSETS, "values")
        ]
        patterns = {
            "v : e": self.subset("vvve"),
            "w : e": self.subset("wve") + ["v"] * (self.random.random() < 0.3),
            "u : row": self.random.choice([["v ..."], ["k", "e, u, e"], ["w ..., k", "n, r"]]),
            "E : e": ["□", *self.context("EEEEF", 2)],
            "F : e": ["□"] * (self.random.random() < 0.5) + self.context("□□□E", 2),
            "R : row": [self.around(Slot("e", ",", "*"), self.random.choice("E□"), self.random.choice("ve"))],
        }
        return "\n".join([*lines, *(f"{name} ::= {' | '.join(cases)}" for name, cases in patterns.items())])

    def binder_lines(self):
        return "\n".join(map(_BINDERS.get, self.binders))

    def subset(self, inner):
        def fill(slot, _):
            root = self.random.choice(inner)
            element = {"e": root, "field": f"k = {root}"}.get(slot.form, ROOTS[slot.form][0])
            several = [[f"{element} ..."]] * 3 + [[element, f"{ROOTS[slot.form][0]} ..."]] * (
                slot.repeat != "?"
            )
            return joined(slot, self.random.choice(several)) if slot.repeat else element

        leaves = self.random.sample(["n", "k", "A", "x"], 2)
        return leaves + [written(choice, fill) for choice in self.random.sample(self.choices["e"], 2)]

    def context(self, holes, count):
        """With any trees before the hole, and not just values, it splits a tree in many ways."""
        places = [
            (choice, index)
            for choice in self.choices["e"]
            for index, slot in enumerate(map(slot_of, choice.split()))
            if slot and slot.form in ("e", "field")
        ]
        chosen = self.random.sample(places, min(len(places), count + self.random.randint(0, 1)))
        return [self.frame(*place, self.random.choice(holes), self.random.choice("vve")) for place in chosen]

    def frame(self, choice, place, hole, before):
        def fill(slot, index):
            if index == place:
                return self.around(slot, hole, before)
            root = before if slot.form == "e" and index < place else ROOTS[slot.form][0]
            return root + " ..." * bool(slot.repeat)

        return written(choice, fill)

    def around(self, slot, hole, before):
        label = "k = " * (slot.form == "field")
        if slot.repeat in ("", "?"):
            return hole
        return joined(slot, [f"{label}{before} ...", label + hole, f"{label}e ..."])


def _in_grammar(choice):
    def part(word):
        if word in ROOTS:
            return word
        if not (slot := slot_of(word)):
            return '"' + word.replace("\\", "\\\\") + '"'
        return (f'{{{slot.form} "{slot.separator}"}}' if slot.separator else slot.form) + slot.repeat

    return " ".join(map(part, choice.split()))
