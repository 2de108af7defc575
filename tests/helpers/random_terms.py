"""The patterns and expressions of one random rule, clause or property in paper notation."""

from contextlib import contextmanager
from typing import NamedTuple

from random_grammars import LISTS, ROOTS, RUNS, SUBSETS, joined, slot_of, written

_LEAVES = ("k", "var", "Number")
_CONSTANTS = {"k": ["A", "B", "C"], "var": ['"x"', '"y"', '"main"'], "Number": ["0", "1", "2"]}
_STANDS_FOR = {"e": ("e", *SUBSETS, *_LEAVES), "pat": ("pat", "var"), "row": ("row", "values", "full")}


class Use(NamedTuple):
    """A metavariable of a form, subset or context, at one of the places where it is written."""

    name: str
    sort: str
    depth: int
    under: int


class RandomTerms:
    """`under` counts the `...` around the place that is being written.

    With the odds of `guesses`, an expression has a metavariable that nothing binds.
    """

    def __init__(self, grammar, functions, guesses, is_property=False):
        self.grammar, self.random, self.functions, self.guesses = grammar, grammar.random, functions, guesses
        self.uses, self.under, self.count, self.is_property = [], 0, 0, is_property

    def chance(self, odds):
        return self.random.random() < odds

    def is_guess(self):
        """In a rule there is none under `...`, where it is open whether no elements need no guess."""
        return self.chance(self.guesses) and (self.is_property or not self.under)

    def fresh(self, sort, depth=None):
        self.count += 1
        suffix = self.random.choice(["{}", "{}", "{}", "{}'", "_a{}"]).format(self.count)
        name = self.random.choice(ROOTS.get(sort, sort)) + suffix
        self.uses.append(Use(name, sort, self.under if depth is None else depth, self.under))
        return name

    def known(self, *sorts):
        """A bound metavariable, or None. Those that step with the `...` around here are the likeliest."""
        usable = [use for use in self.uses if use.sort in sorts and use.depth <= self.under]
        if not usable:
            return None
        (use,) = self.random.choices(usable, [4**use.depth for use in usable])
        self.uses.append(use._replace(under=self.under))
        return use.name

    def repeated(self, write, needs_bound=True):
        """What `write` gives under one more `...`, or None if it gives nothing to step through."""
        for _ in range(8 * (self.under < 3)):
            before = [*self.uses]
            self.under += 1
            text = write()
            self.under -= 1
            stepped = {use.name for use in self.uses[len(before) :] if use.depth > self.under}
            if text and (stepped & {use.name for use in before} if needs_bound else stepped):
                return f"{text} ..."
            self.uses = before
        return None

    @contextmanager
    def apart(self):
        """What is bound inside is not known afterwards."""
        before = [*self.uses]
        yield
        self.uses = before

    def pattern(self, form, size):
        if form in LISTS:
            return (
                self.fresh(self.random.choice(_STANDS_FOR.get(form, [form])))
                if self.chance(0.3)
                else self.listed(slot_of(form), size, True) or "∅"
            )
        if form in SUBSETS:
            return self.fresh(form) if self.chance(0.5) else self.pattern("e", size)
        if self.chance(0.12) and (text := self.known(*_STANDS_FOR.get(form, [form]))):
            return text
        if self.chance(0.03) and self.uses and (text := self.call(form, 0)):
            return text
        if form == "e" and size and self.chance(0.15):
            context = (self.chance(0.5) and self.known("E", "F")) or self.fresh(self.random.choice("EEF"))
            return f"{context}[{self.pattern('e', size - 1)}]"
        if form in self.grammar.choices and self.chance(0.85 if size else 0.4 * (form in ("field", "entry"))):
            return self.compound(form, size, True)
        sort = self.random.choice([form] * 4 + [*_STANDS_FOR.get(form, ())])
        if sort in _CONSTANTS and self.chance(0.2):
            return self.random.choice(_CONSTANTS[sort])
        if form == "e" and self.chance(0.08):
            return "_"
        return self.fresh(sort, 0 if sort in _LEAVES and self.chance(0.2) else None)

    def expression(self, form, size):
        if form in SUBSETS:
            return (self.chance(0.5) and self.known(form)) or self.expression("e", size)
        if self.is_guess():
            return self.fresh(self.random.choice([form] * 3 + [*_STANDS_FOR.get(form, ())]))
        if size and self.chance(0.3) and (text := self.call(form, size - 1)):
            return text
        if form in LISTS:
            return (self.chance(0.4) and self.known(form)) or self.listed(slot_of(form), size, False) or "∅"
        if form == "e" and size and self.chance(0.7) and (context := self.known("E", "F")):
            return f"{context}[{self.expression('e', size - 1)}]"
        if form in self.grammar.choices and size and self.chance(0.5):
            return self.compound(form, size, False)
        wider = ["e", "v"] * (form in _LEAVES and self.chance(0.15))
        if self.chance(0.9) and (text := self.known(*_STANDS_FOR.get(form, [form]), *wider)):
            return text
        if form in ("field", "entry"):
            return self.compound(form, 1, False)
        return self.random.choice(
            _CONSTANTS[self.random.choice(_LEAVES) if form == "e" else form.replace("pat", "var")]
        )

    def compound(self, form, size, is_pattern):
        def fill(slot, _):
            if slot.repeat:
                return self.listed(slot, max(size - 1, 0), is_pattern)
            return (self.pattern if is_pattern else self.expression)(slot.form, max(size - 1, 0))

        choices = self.grammar.choices[form]
        return written(self.random.choice([*choices, choices[0]]), fill)

    def listed(self, slot, size, is_pattern):
        count = 1 if slot.repeat == "?" else self.random.choice([0, 1, 1, 1, 1, 2, 2, 2, 3, 3])
        items = [self.item(slot, size, is_pattern) for _ in range(max(count, slot.repeat == "+"))]
        return joined(slot, items)

    def item(self, slot, size, is_pattern):
        def element():
            return (self.pattern if is_pattern else self.expression)(slot.form, size)

        def run(forms):
            if is_pattern and forms:
                return (self.chance(0.2) and self.known(*forms)) or self.fresh(self.random.choice(forms))
            return forms and (self.known(*forms) or self.call(forms[0], 0))

        forms = [form for form in RUNS if slot_of(form).form == slot.form]
        if self.chance(0.15 if is_pattern else 0.3) and (text := run(forms)):
            return text
        # In a pattern, only a run that cannot be empty may be repeated.
        repeatable = [form for form in forms if form == "full" or not is_pattern]
        if self.chance(0.05 if is_pattern else 0.3) and (
            text := self.repeated(lambda: run(repeatable), not is_pattern)
        ):
            return text
        if is_pattern and slot.form == "e" and slot.repeat != "?" and self.chance(0.04):
            return f"{self.fresh('R')}[{element()}]"
        if slot.form == "e" and not is_pattern and (context := self.known("R")):
            return f"{context}[{element()}]"
        if is_pattern and self.chance(0.04):
            return "_ ..."
        needs_bound = not is_pattern and not (self.is_property and self.is_guess())
        return (self.chance(0.65) and self.repeated(element, needs_bound)) or element()

    def sequence(self, form):
        return self.repeated(lambda: self.expression(form, 0))

    def arguments(self, form):
        """Some arguments of a builtin that takes any number."""
        count = self.random.randint(1, 2)
        return ", ".join(self.sequence(form) or self.expression(form, 0) for _ in range(count))

    def call(self, form, size):
        def of(*forms):
            return ", ".join(self.expression(one, size) for one in forms)

        options = [name for name, forms in self.functions.items() if forms[-1].replace("v", "e") == form]
        options += {"Number": ["!length", "!plus", "!plus", "!min", "!mul", "!div"]}.get(form, [])
        options += {"e": ["!substitute"] * 2, "var": ["!fresh"]}.get(form, []) * bool(self.grammar.binders)
        name = self.random.choice(options or [None])
        if name in self.functions:
            return f"{name}({of(*self.functions[name][:-1])})"
        if name == "!length":
            return (counted := self.sequence("e") or self.known(*LISTS)) and f"{name}({counted})"
        if name == "!substitute":
            return (body := self.known("e", "v", "w")) and f"{name}({self.replacements()}, {body})"
        if name == "!fresh":
            return (
                body := self.known("e")
            ) and f"{name}({self.known('var') or _CONSTANTS['var'][0]}, {body})"
        return name and f"{name}({self.arguments('Number')})"

    def replacements(self):
        before = [*self.uses]
        if (names := self.repeated(lambda: self.known("var"))) and (values := self.sequence("e")):
            return f"{names}, {values}"
        self.uses = before
        return f"{self.known('var') or _CONSTANTS['var'][0]}, {self.known(*_STANDS_FOR['e']) or 'A'}"
