"""Random specs, with binders, `$` forms, shared keywords, calls in patterns and unbound variables.

They are written by form, so most of them type. They have few shapes, so their rules often overlap.
"""

from languages import spec

# The choices of e beside `var` and `k`. Some start alike, or use a keyword that another form has.
_BINDERS = ['"fun" var "." e', '"let" var "=" e "in" e']
_CHOICES = ['"(" e e ")"', '"[" op e "]"', '"[" e "]"', '"A" "!" e', '"<" k "," e ">"', '"fun" "!" e']
_LOOSE_CHOICES = ['e "(" e ")"', 'e "+" e', '"+" e', "e e"]
_OPERATORS = {
    '"+" | "mod"': ["+", "mod"],
    '"+" | "A" | "funny"': ["A", "funny"],
    '"%" Digit | "mod"': ["%7", "mod"],
}
RELATIONS = {"→": ("e", "e"), "::": ("e", "k"), "~": ("k", "k"), "ok": ("e",), "≡": ("e", "e")}
_OUTPUTS = ("→", "::", "~")
_FUNCTIONS = {"pick": ("op", "k"), "kind": ("e", "k"), "turn": ("e", "e")}
_USUAL = ["a ≡ a", "a → b / E[(a:e)] → E[b]", "a → b\t(ok) b / (ok) a", "(i:k) :: i", "a → b\ta → c / b ≡ c"]
_UNDER_BINDERS = [
    'a → b / "fun" u "." a → "fun" u "." b',
    '"fun" u "." ("fun" w "." a) → !substitute(w, u, "fun" u "." a)',
    '!substitute(u, ("y" : var), a) = b : e / ("fun" u "." a) ≡ b',
    '"fun" u "." a → a',
    '"fun" u "." a → !substitute("x", ("y" : var), "fun" u "." a)',
    '!isFree(u, a) = 1 : Number / (ok) "fun" u "." a',
    "a ≡ a",
]
_LETTERS = {"e": "abcd", "k": "ij", "var": "uw", "op": "o", "Number": "mn"}


def random_language(random):
    return _Writer(random).text()


class _Writer:
    def __init__(self, random):
        self.random = random
        self.binders = random.sample(_BINDERS, random.choice([0, 1, 1, 1, 2]))
        self.choices = self.binders + random.sample(_CHOICES, random.randint(1, 2))
        self.choices += random.sample(_LOOSE_CHOICES, random.choice([0, 0, 0, 1, 2]))
        self.leaves = ["var", "k", *["Number"] * (random.random() < 0.25)]
        self.guesses = random.choice([0, 0, 0.25])
        self.operators = random.choice(list(_OPERATORS))
        self.functions = []
        self.bound = {}
        self.has_context = False

    def text(self):
        random = self.random
        brackets = ["ParO e ParC"] * (
            set(self.choices) & set(_LOOSE_CHOICES) != set() and random.random() < 0.7
        )
        choices = " | ".join([*random.sample(self.choices, len(self.choices)), *self.leaves, *brackets])
        syntax = f'var ::= Name\nop ::= $ {self.operators}\nk ::= "A" | "B" | "C"\ne ::= {choices}'
        functions = "\n\n".join(map(self.function, _FUNCTIONS))
        relations = "\n".join(
            f"({symbol}) : {forms[0]} (in)"
            + "".join(f", {form} ({'out' if symbol in _OUTPUTS else 'in'})" for form in forms[1:])
            for symbol, forms in RELATIONS.items()
        )
        rules = [self.rule(symbol) for symbol in RELATIONS for _ in range(random.randint(1, 3))]
        rules += random.sample(_USUAL, 2) + random.sample(_UNDER_BINDERS, 2) * (_BINDERS[0] in self.binders)
        binders = [
            f"{c.replace('var', 'u').replace(' e ', ' a ')[:-1]}b   binds u in b" for c in self.binders
        ]
        properties = "\n".join(self.property(number) for number in range(3))
        sections = {"Binders": "\n".join(binders), "Properties": properties}
        more = "".join(f"{title}\n=====\n\n{text}\n\n" for title, text in sections.items() if text)
        return spec(syntax, relations, rules, functions) + more

    def function(self, name):
        takes, gives = _FUNCTIONS[name]
        lines = [f"{name} : {takes} -> {gives}"]
        for _ in range(self.random.randint(1, 3)):
            self.start()
            lines.append(f"{name}({self.input(takes)}) = {self.expression(gives, 1)}")
        self.functions.append(name)
        return "\n".join(lines)

    def rule(self, symbol):
        self.start()
        forms = RELATIONS[symbol]
        inputs = [self.input(form) for form in (forms[:1] if symbol in _OUTPUTS else forms)]
        premises = [self.premise(self.guesses) for _ in range(self.random.choice([0, 0, 1, 1, 2]))]
        outputs = [self.expression(form, 1, self.guesses) for form in forms[len(inputs) :]]
        return "\t".join(premises) + " / " + _judgement(symbol, inputs + outputs)

    def property(self, number):
        self.start()
        premises = [self.premise(0.5) for _ in range(self.random.randint(0, 2))]
        known, alternatives = dict(self.bound), []
        for _ in range(self.random.choice([1, 1, 2])):
            self.bound = dict(known)
            alternatives.append(self.premise(0 if premises else 0.7, is_claim=True))
        return " " + "\t".join(premises) + f"\n----- [P{number}]\n " + " | ".join(alternatives) + "\n"

    def start(self):
        self.bound, self.has_context = {}, False

    def premise(self, guesses, is_claim=False):
        random, roll = self.random, self.random.random()
        if roll < 0.05 and self.bound and not is_claim and (call := self.call("e", 0, 0)):
            return " = ".join(random.sample([call, self.pattern("e", 1)], 2))
        if roll < 0.15:
            form = random.choice(["e", "k"])
            return f"{self.expression(form, 1, guesses)} = {self.expression(form, 1, guesses)} : {form}"
        if roll < 0.3:
            a, b, u = (self.variable(form, guesses) or '"x"' for form in ("e", "e", "var"))
            tests = [f"!equal({a}, {b})", f'!equal({u}, "main")']
            tests += [f"!isFree({u}, {a})", f"!alphaEqual({a}, {b})"] * bool(self.binders)
            return f"{random.choice(tests)} = {random.choice('01')} : Number"
        symbol = random.choice(list(RELATIONS))
        forms = RELATIONS[symbol]
        given = forms[:1] if symbol in _OUTPUTS else forms
        inputs = [self.expression(form, int(random.random() < 0.25), guesses) for form in given]
        return _judgement(symbol, inputs + [self.pattern(f, int(not is_claim)) for f in forms[len(given) :]])

    def input(self, form):
        if form == "e" and not self.has_context and self.random.random() < 0.12:
            self.has_context = True
            return f"E[({self.pattern(self.random.choice(['k', 'var']), 0)} : e)]"
        return self.pattern(form, self.random.choice([0, 0, 1, 1, 1, 2]))

    def pattern(self, form, depth):
        random, roll = self.random, self.random.random()
        if form == "e" and depth and roll < 0.6:
            return self.sequence(lambda slot: self.pattern(slot, depth - 1))
        if form == "e" and roll > 0.75:
            leaf = random.choice(self.leaves)
            return f"({self.pattern(leaf, 0)} : {leaf})"
        if form != "e" and roll < 0.4:
            return self.constant(form)
        if roll < 0.7 and self.bound and random.random() < 0.3 and (call := self.call(form, 0, 0)):
            return call
        name = random.choice(_LETTERS[form])
        self.bound[name] = form
        return name

    def expression(self, form, depth, guesses=0):
        random, roll = self.random, self.random.random()
        if form == "e" and self.has_context and depth and roll < 0.5:
            return f"E[{self.expression('k', 0, guesses)}]"
        if form == "e" and depth and roll < 0.3:
            return self.sequence(lambda slot: self.expression(slot, depth - 1, guesses))
        if depth and roll < 0.65 and (call := self.call(form, depth - 1, guesses)):
            return call
        if name := self.variable(form, guesses):
            return name
        if form == "e":
            leaf = random.choice(self.leaves)
            return f"({self.expression(leaf, 0, guesses)} : {leaf})"
        return self.constant(form)

    def variable(self, form, guesses):
        known = [name for name, own in self.bound.items() if own == form]
        if self.random.random() < guesses * (0.5 if known else 1.5):
            known = [self.random.choice(_LETTERS[form])]
            self.bound[known[0]] = form
        return self.random.choice(known) if known else None

    def call(self, form, depth, guesses):
        def of(*forms):
            return ", ".join(self.expression(one, depth, guesses) for one in forms)

        calls = [(name, _FUNCTIONS[name][:1]) for name in self.functions if _FUNCTIONS[name][1] == form]
        calls += {"e": [("!subs:e", ("k", "e", "e"))], "Number": [("!plus", ("Number",) * 2)]}.get(form, [])
        if self.binders:
            calls += {"e": [("!substitute", ("var", "e", "e"))] * 3, "var": [("!fresh", ("var", "e"))]}.get(
                form, []
            )
        name, forms = self.random.choice(calls or [(None, ())])
        return name and f"{name}({of(*forms)})"

    def constant(self, form):
        texts = {"k": "ABC", "var": ["x", "y", "main"], "op": _OPERATORS[self.operators], "Number": "012"}[
            form
        ]
        text = self.random.choice(texts)
        return text if form == "Number" else f'"{text}"'

    def sequence(self, part):
        words = self.random.choice(self.choices).split()
        return f"({' '.join(word if word[0] == chr(34) else part(word) for word in words)})"


def _judgement(symbol, arguments):
    return f"({symbol}) {arguments[0]}" if len(arguments) == 1 else f"{arguments[0]} {symbol} {arguments[1]}"
