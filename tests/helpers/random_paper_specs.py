"""Random specs in paper notation. Their rules have few shapes, so they often overlap."""

from languages import spec
from random_grammars import RandomGrammar
from random_terms import RandomTerms

# The inputs, the outputs, and the template. A premise most often has an earlier relation.
_RELATIONS = {
    "ok": (["e"], [], "_ ok"),
    "≡": (["e", "e"], [], None),
    "↦": (["e"], ["e"], None),
    "size": (["w"], ["Number"], "_ has size _"),
    "⊢": (["env", "e"], ["k"], "_ ⊢ _ :: _"),
    "⇒": (["row"], ["row"], "⟦ _ ⟧ ⇒ _"),
    "⇛": (["env", "e"], ["env", "e"], "_ | _ ⇛ _ | _"),
    "→": (["e"], ["e"], None),
    "⇓": (["e"], ["v"], "_ ⇓ _"),
}
_FUNCTIONS = {
    "kind": ("e", "k"),
    "turn": ("e", "e"),
    "parts": ("e", "row"),
    "best": ("row", "v"),
    "mix": ("v", "k", "e"),
}
_USUAL_CLAUSES = {
    "kind": ["kind(e) = B", "kind(E[k]) = k", "kind([e ..., k, d ...]) = k"],
    "turn": [
        "turn(e) = e",
        "turn([E[e]]) = E[[e]]",
        "turn(E[k]) = E[[k]]",
        "turn([e ..., d ...]) = [d ..., e ...] where [d ...] ok",
    ],
    "parts": ["parts(e) = e, e", "parts([[e ...] ...]) = e ... ...", "parts([r]) = r"],
    "best": ["best(r, e, r') = e", "best(e ...) = !length(e ...)"],
    "mix": ["mix(e, k) = [k, e]"],
}
_USUAL = [
    "v ok",
    "(e ok) ... / [e ...] ok",
    "not e ↦ d / e ok",
    "!distinct(e ...) / [e ...] ok",
    "e ≡ e",
    "E[e] ≡ E[d]",
    "(e ≡ d) ... / [e ...] ≡ [d ...]",
    "[[k, e] ...] ≡ k",
    "[e ..., k, d ...] ↦ k",
    "not [k, j] ↦ C / [k, j] → k",
    "!distinct(k ...) / [k ...] has size 0",
    "[E[k], E[j]] ↦ E[[k, j]]",
    "[k, [k, e] ...] ↦ [e ...]",
    "[k, r] = e / [e] → [r]",
    "A ↦ B",
    "[n ...] ↦ !plus(n ...)",
    "m < n / [m, n, e ...] ↦ [n, e ...]",
    "[[e ...] ...] ↦ [e ... ...]",
    "[[d, e ...] ...] ↦ [[[d, e] ...] ...]",
    "k has size 1",
    "(e has size n) ... / [e ...] has size !plus(1, n ...)",
    "(x ≠ y) ... / Γ, x : k, y : j ... ⊢ x :: k",
    "Γ ⊢ k :: k",
    "(Γ ⊢ e :: k) ... / Γ ⊢ [e ...] :: k",
    "(e ↦ d) ... / ⟦ e ... ⟧ ⇒ d ...",
    "⟦ r, k, r' ⟧ ⇒ r', r",
    "e ↦ d / E[e] → E[d]",
    "e ↦ d / E[e] → E[d]",
    "e → d / F[e] → F[d]",
    "e ↦ d / Γ | E[e] ⇛ Γ | E[d]",
    "Γ, x : k, Γ' | E[x] ⇛ Γ, Γ' | E[k]",
    "[[[e ...] ...] ...] ↦ [[e ... ...] ...]",
    "((e ↦ d) ...) ... / [[e ...] ...] → [[d ...] ...]",
    "v ⇓ v",
    "e → d    d ⇓ v / e ⇓ v",
]
_UNDER_BINDERS = {
    "\\ var . e": ["[\\x . e, d] ↦ !substitute(x, d, e)", '\\x . e ↦ !substitute(x, "y", [e, \\"y" . x])'],
    "let var = e in e": ["let x = d in e ↦ !substitute(x, d, e)", "let x = d in E[e] ≡ let y = d in E[e']"],
    "fun var,* => e": [
        "[fun x ... => e, d ...] ↦ !substitute(x ..., d ..., e)",
        "fun x, y ... => e ↦ fun y ..., x => e",
    ],
    "case pat = e in e": ["case ⟪x ...⟫ = [d ...] in e ↦ !substitute(x ..., d ..., e)"],
    "rec var var,+ => e": ["rec y x ... => e ↦ !substitute(y, [x ...], e)"],
}
_WITH_NAMES = [
    "[[x, d] ..., e] ↦ !substitute(x ..., d ..., e)",
    "[[x, y] ...] → !substitute(x ..., y ..., [x ...])",
]
"""For any binders."""
_CLOSED = {
    "\\ var . e": "\\{0} . {0}",
    "let var = e in e": "let {0} = A in {0}",
    "fun var,* => e": 'fun "x", {0} => {0}',
    "case pat = e in e": "case ⟪@ A, ⟪{0}⟫⟫ = A in {0}",
    "rec var var,+ => e": 'rec {0} "x" => {0}',
}


def random_paper_language(random):
    return _Writer(random).text()


class _Writer:
    def __init__(self, random):
        self.random, self.grammar = random, RandomGrammar(random)
        self.guesses = random.choice([0, 0, 0, 0.05])
        self.functions, self.symbols = {}, list(_RELATIONS)
        self.terms = RandomTerms(self.grammar, self.functions, 0)

    def text(self):
        random, binders = self.random, self.grammar.binders
        functions = "\n\n".join(map(self.function, _FUNCTIONS))
        rules = [self.rule(symbol) for symbol in _RELATIONS for _ in range(random.randint(1, 2))]
        rules += [rule for rule in _USUAL if random.random() < 0.35]
        rules += [random.choice(_UNDER_BINDERS[binder]) for binder in binders] + _WITH_NAMES * bool(binders)
        for closed in map(_CLOSED.get, binders):
            rules.append(f"({closed.format('x')}) = ({closed.format('y')}) / x ≡ y")
        random.shuffle(rules)
        sections = {
            "Metavariables": self.grammar.metavariables(),
            "Binders": self.grammar.binder_lines(),
            "Properties": "\n".join(map(self.property, range(3))),
        }
        more = "".join(f"{title}\n=====\n\n{text}\n\n" for title, text in sections.items() if text)
        share = random.choice([0, 0.3, 0.7])
        relations = "\n".join(_declared(symbol, random.random() < share) for symbol in _RELATIONS)
        return spec(self.grammar.syntax(), relations, rules, functions) + more

    def start(self, guesses, relations, is_property=False):
        self.terms = RandomTerms(self.grammar, self.functions, guesses, is_property)
        self.symbols = list(_RELATIONS)[:relations] * 4 + list(_RELATIONS)

    def function(self, name):
        *takes, gives = _FUNCTIONS[name]
        lines = [f"{name} : {' -> '.join(_FUNCTIONS[name])}"]
        for _ in range(self.random.randint(1, 2)):
            self.start(0, 2)
            patterns = ", ".join(map(self.input, takes))
            where = self.premises(self.random.choice([0, 0, 1, 2]))
            body = self.terms.expression(gives, 1)
            where = " and ".join(where + self.owed())
            lines.append(f"{name}({patterns}) = {body}" + f"\n    where {where}" * bool(where))
        self.functions[name] = _FUNCTIONS[name]
        return "\n".join(lines + [clause for clause in _USUAL_CLAUSES[name][::-1] if self.terms.chance(0.6)])

    def rule(self, symbol):
        self.start(self.guesses, list(_RELATIONS).index(symbol))
        takes, gives, _ = _RELATIONS[symbol]
        inputs = list(map(self.input, takes))
        premises = self.premises(self.random.choice([0, 1, 1, 1, 2, 2, 3]))
        outputs = [self.terms.expression(form, self.random.randint(1, 2)) for form in gives]
        return "    ".join(premises + self.owed()) + " / " + _judgement(symbol, inputs + outputs)

    def property(self, number):
        self.start(0.5, 0, is_property=True)
        premises = [self.premise() for _ in range(self.random.randint(0, 2))]
        self.terms.guesses *= not premises
        alternatives = []
        for _ in range(self.random.choice([1, 1, 2])):
            with self.terms.apart():
                claims = [self.premise() for _ in range(self.random.choice([1, 1, 2]))]
                alternatives.append(self.random.choice([" and ", " ∧ "]).join(claims + self.owed()))
        conclusion = self.random.choice([" or ", " ∨ "]).join(alternatives)
        return f" {'    '.join(premises)}\n----- [P{number}]\n {conclusion}\n"

    def input(self, form):
        return self.terms.pattern(form, self.random.choice([0, 1, 1, 1, 2, 2]))

    def owed(self):
        """A premise for each metavariable of depth 0 that so far stands only under `...`."""
        uses = self.terms.uses
        settled = {use.name for use in uses if use.under == use.depth}
        owing = {use.name: use.sort for use in uses if use.name not in settled}
        with self.terms.apart():
            self.terms.uses = [use for use in uses if use.name in settled]
            return [
                f"{name} {self.random.choice('==≠')} {self.terms.expression(sort, 0)}"
                for name, sort in owing.items()
            ]

    def premises(self, count):
        premises = [self.premise() for _ in range(count)]
        return self.random.sample(premises, count) if self.terms.chance(0.4) else premises

    def premise(self):
        terms, roll = self.terms, self.random.random()
        if roll < 0.35 and (each := terms.repeated(lambda: f"({self.premise()})")):
            return each
        if terms.chance(0.15):
            with terms.apart():
                denied = terms.chance(0.2) and terms.repeated(lambda: f"({self.plain_premise()})")
                denied = f"({denied})" if denied else self.plain_premise()
                return f"not {denied}" if not self.owed() else self.condition()
        return self.plain_premise()

    def plain_premise(self):
        terms, roll = self.terms, self.random.random()
        if roll < 0.25:
            return self.condition()
        if roll < 0.45:
            form = self.random.choice(["e", "e", "e", "k", "row", "Number"])
            if value := (terms.chance(0.5) and terms.call(form, 0)) or terms.known(form):
                return " = ".join(
                    self.random.sample([value, terms.pattern(form, self.random.randint(0, 1))], 2)
                )
        symbol = self.random.choice(self.symbols)
        takes, gives, _ = _RELATIONS[symbol]
        inputs = [terms.expression(form, int(terms.chance(0.3))) for form in takes]
        return _judgement(symbol, inputs + [terms.pattern(form, int(terms.chance(0.25))) for form in gives])

    def condition(self):
        terms, roll = self.terms, self.random.random()
        if roll < 0.3:
            return f"!distinct({terms.arguments(self.random.choice(['e', 'e', 'k']))})"
        if roll < 0.6 or not (known := terms.known("e", "v", "w", "k", "var")):
            return f" {self.random.choice('<≤>≥')} ".join(terms.expression("Number", size) for size in (1, 0))
        return f"{known} ≠ {terms.expression('e', int(terms.chance(0.3)))}"


def _declared(symbol, is_many):
    takes, gives, template = _RELATIONS[symbol]
    forms = ", ".join(
        [*(f"{form} (in)" for form in takes), *(f"{form} ({'many' if is_many else 'out'})" for form in gives)]
    )
    return f"({symbol}) : {forms}" + f'    Written as "{template}"' * bool(template)


def _judgement(symbol, arguments):
    return (_RELATIONS[symbol][2] or f"_ {symbol} _").replace("_", "{}").format(*arguments)
