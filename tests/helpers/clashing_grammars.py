"""Random grammars whose choices compete for a few keywords, and random trees of them."""

from front_end import load, read, section

from algt_logic.grammar.trees import Kind, Tree
from algt_logic.spec.typecheck.grammars import build_grammar, grammar_errors
from algt_logic.support.errors import SpecError

FORMS = ["e", "a", "t"]
USUAL_CHOICES = """
    F "-" F ; F "-" F ; F "+" F ; "-" F ; "--" F ; F F ; F "(" F ")" ; F "[" F "]" ; "[" F "]" ; "[" "]"
    F "!" ; "if" F "then" F ; "if" F "then" F "else" F ; "<" F "," F ">" ; "(" F "," F ")" ; "(" F ")"
    "true" ; "\\\\" W "." F ; ParO F ParC ; ParO e ParC ; ParO e ParC ; F ; F ; F ; W ; W ; Number ; Number
    W "[" F "]" ; "do" F "end"
""".replace("\n", ";").split(";")[1:-1]
ODD_PARTS = [
    *("F", "F", "F", "W", "Number", "Digit", "Lower", "String", "StringUnesc", "ParO", "ParC"),
    *(
        '""',
        '" "',
        '"\\n"',
        '"a"',
        '"ab"',
        '"a b"',
        '"1"',
        '"-"',
        '"("',
        '"(-"',
        '"⟨"',
        '"⟩"',
        '"if"',
        '"x?"',
    ),
]
ATOMS = (
    """
    "[" L "]" / "{" L "}" / "<" F "," F ">" / "true" / UpperName / W "(" L ")" / "do" L L "end" / F / L
    "fun" L "." F / "case" F "of" L / "[" F? "]" / ParO L ParC / "[" F "]" / "not" F / UpperName L
""".strip()
    .replace("\n", "/")
    .split("/")
)
OPERATORS = (
    """
    S "+" S / S "-" S / S "*" S / S "<" S / S ">" S / S "->" S / S S / S S / "-" S / "~" S / S "!" / S "." W
    S "(" L ")" / S "[" F "]" / "if" F "then" S "else" S / "if" F "then" S / "\\\\" W "." S / S "as" F
    S "?" S ":" S / W "." S / "(" UpperName ")" S / S "." W "(" L ")" / S F
""".strip()
    .replace("\n", "/")
    .split("/")
)
TEXTS = {
    "UpperName": ["A", "B1"],
    "Identifier": ["x", "f", "true", "iffy", "a", "b1"],
    "Name": ["x", "f", "iffy", "_", "b'"],
    "Digit": ["1"],
    "Lower": ["a", "b"],
    "String": ['""', '"⟩ \\""'],
    "StringUnesc": ["", '"\n'],
}


def random_grammar(random):
    """The text of a Syntax section that loads, and its grammar."""
    while True:
        text = _random_forms(random)
        try:
            return text, load(section("Syntax", text)).grammar
        except SpecError:
            continue


def _random_forms(random):
    oddness, word = random.choice([0, 0, 0, 0.1, 0.5]), random.choice(["Name", "Identifier"])

    def choice():
        is_odd = random.random() < oddness
        parts = (
            random.choices(ODD_PARTS, k=random.randint(1, 3))
            if is_odd
            else random.choice(USUAL_CHOICES).split()
        )
        return " ".join({"F": random.choice(FORMS), "W": word}.get(part, part) for part in parts)

    def form(name):
        operator = random.choice(["~~=", "//=", "::= $"]) if random.random() < oddness else "::="
        return f"{name} {operator} {' | '.join(choice() for _ in range(random.randint(1, 4)))}"

    return "\n".join(map(form, FORMS))


def random_looping_forms(random):
    """The text of a Syntax section with levels, lists and comments, which may have mistakes."""
    oddness, word = random.choice([0, 0, 0, 0.2]), random.choice(["Name", "Name", "Identifier"])

    def choice(name, pool):
        parts = random.choice(pool).split()
        if random.random() < oddness:
            parts.insert(random.randint(0, len(parts)), random.choice([*ODD_PARTS, "L"]))
        spelled = {"S": lambda: name, "F": lambda: random.choice(FORMS), "W": lambda: word, "L": a_list}
        return " ".join(spelled[part]() if part in spelled else part for part in parts)

    def a_list():
        element, separator = random.choice([*FORMS, *FORMS, word, "Number"]), random.choice(",,,;+")
        return random.choice([f'{{{element} "{separator}"}}'] * 2 + [element]) + random.choice("**+")

    def form(name):
        operator = random.choice(["~~=", "//=", "::= $"]) if random.random() < oddness else "::="
        atoms = [choice(name, ATOMS) for _ in range(random.randint(1, 3))]
        atoms += [random.choice([word, "Number"]), *[f"ParO {name} ParC"] * (random.random() < 0.8)]
        levels = [" | ".join(dict.fromkeys(atoms))]
        for _ in range(random.choice([0, 1, 2, 4])):
            choices = dict.fromkeys(choice(name, OPERATORS) for _ in range(random.randint(1, 2)))
            levels.append(random.choice(["", "", "right: ", "none: "]) + " | ".join(choices))
        return f"{name} {operator} {' > '.join(levels)}"

    comments = section("Comments", random.choice(['"--"', '"(-" "-)"', '"[[" "]]"', '"!!"']))
    return "\n".join([*map(form, FORMS), comments if random.random() < 0.3 else ""])


def paper_spec(forms):
    return section("Metavariables") + section("Syntax", forms)


def random_looping_grammar(random):
    """As `random_grammar`, with levels, lists and comments."""
    while True:
        text, mistakes = random_looping_forms(random), []
        file = read(paper_spec(text), mistakes)
        grammar = build_grammar(file)
        if not mistakes and not any(grammar_errors(file, grammar)):
            return text, grammar


def random_term(random, grammar, form, depth, is_regrouped=False):
    """A regrouped tree may have any choice of a wider form in a slot."""
    widens = is_regrouped and random.random() < 0.2 and not form.endswith(("*", "{0}"))
    wider = [trees for trees in grammar.admits.values() if widens and trees >= grammar.admits[form]]
    options = sorted(grammar.admits[form].union(*wider))
    constructor = random.choice(options) if depth > 0 else min(options, key=grammar.least_sizes.__getitem__)
    if constructor.kind is Kind.NUMBER:
        return Tree(constructor, value=random.choice([0, 1, 1, 12, -1]))
    if constructor.kind is Kind.TOKEN:
        return Tree(
            constructor, value=random.choice(TEXTS.get(constructor.form, ["x", "1", "-1", "[x]", "ab"]))
        )
    children = [random_term(random, grammar, slot, depth - 1, is_regrouped) for slot in constructor.slots]
    return Tree(constructor, tuple(children))


def random_terms(random, grammar, count):
    """Each with the form in which it is to be printed."""
    for form in random.choices(FORMS, k=count):
        yield random_term(random, grammar, form, random.randint(1, 4), random.random() < 0.3), form


# The forms, a text of e, and how its tree prints.
STOLEN = [
    ('e ::= e "(" e ")" | e e | Name | ParO e ParC', "f ⟨g x⟩", "f ⟨g x⟩"),
    ('e ::= a a | a \n a ::= Name "[" e "]" | "[" e "]" | Name | ParO e ParC', "(f) [x]", "f ([x])"),
    ('e ::= "if" Name e "else" e | "if" Name e | "ok"', "if a ⟨if b ok⟩ else ok", "if a ⟨if b ok⟩ else ok"),
    ('e ::= e "-" a | e a | a \n a ::= "-" a | Number | ParO e ParC', "1 (-2)", "1 (- 2)"),
    ('e ::= "-" e | Number | ParO e ParC', "⟨Number: -1⟩", "⟨Number: -1⟩"),
    ('e ::= "true" | Identifier', '⟨Identifier: "true"⟩', '⟨Identifier: "true"⟩'),
    ('e ::= "do" a "end" \n a ::= Identifier a | Identifier | ParO a ParC', "do (x) end", "do (x) end"),
    ("e ::= a e | a \n a ::= w | ParO e ParC \n w ::= $ Lower w | Lower", "(f) x", "f (x)"),
    ('e ::= Identifier o Identifier \n o ::= "+" | ""', "f   x", "f  x"),
    ('e ::= "a b" | "a" "b"', "ab", "ab"),
    ('e ::= "if" c "x" \n c ::= ParO Number ParC', "if (1) x", "if (1) x"),
    ('e //= "#" Digit Number | "#" Number', "⟨e.1: # 12⟩", "#⟨12⟩"),
    ('e ::= v | "<" e "," e ">" \n v ::= Number | "<" v "," v ">"', "⟨e.1: <1, 2>⟩", "⟨e.1: < 1, 2 >⟩"),
    ('e ::= v | "<" e "," e ">" | ParO e ParC \n v ::= Number | "<" v "," v ">"', "<(1), 2>", "< 1, (2) >"),
    ('e ::= Number "+" e | Number', "⟨1 + 2⟩ + 3", "⟨1 + 2⟩ + 3"),
    (
        'e ::= e "+" e | "⟨" e "⟩" | Number',
        "1 + ⟨e.0: ⟨Number: 2⟩ + 3⟩",
        "⟨e.0: ⟨Number: 1⟩ + ⟨e.0: ⟨Number: 2⟩ + ⟨Number: 3⟩⟩⟩",
    ),
]
