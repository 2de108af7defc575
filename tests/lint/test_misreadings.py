"""Specs that mean something else than their author thinks, and near misses that mean just that."""

import pytest
from front_end import load, section

import algt_logic
from algt_logic.lint.check import static_diagnostics

HEADINGS = ("Syntax", "Binders", "Functions", "Relations", "Rules", "Properties")
STEP = "(→) : e (in), e (out)"
BIG = "(⇓) : e (in), e (out)"
TYPES = "(::) : e (in), type (out)"
LAMBDA = (
    'x ::= Name;; v ::= "fun" x "." e | Number;; atom ::= x | ParO e ParC;; '
    "app ::= app atom | atom;; e ::= v | app"
)
BINDS = '"fun" y "." b   binds y in b'


def spec(**sections):
    """`;;` parts lines. A rule is written `premises ==> conclusion`, and named by its place: R1, R2."""
    for kind, letter in (("rules", "R"), ("properties", "P")):
        written = [rule.rpartition("==> ") for rule in sections.get(kind, ())]
        sections[kind] = "\n\n".join(
            f"{above.strip()}\n--- [{letter}{n}]\n{below}" for n, (above, _, below) in enumerate(written, 1)
        )
    texts = {heading: sections.get(heading.lower(), "").replace(";; ", "\n") for heading in HEADINGS}
    return "\n".join(section(heading, text) for heading, text in texts.items() if text)


def warnings(code, text):
    return [found for found in algt_logic.loads(text).check() if found.code == code]


def cases(code, text):
    """The lines after the first, which show what goes wrong."""
    return [line for found in warnings(code, text) for line in found.message.split("\n")[1:]]


PAIRS = 'v ::= Number | "<" v "," v ">";; e ::= v | "<" e "," e ">" | "id" e'
IDENTITY = 'a:v ==> "id" a → a'
INSIDE = "a → b ==> C[(a : e)] → C[b]"
TO_VALUE = f"{STEP};; (→*) : e (in), v (out)"
MANY_STEPS = ["a:v ==> a →* a", "a → b\tb →* c ==> a →* c"]
LOOK_ALIKES = {
    "a context": spec(syntax=PAIRS, relations=TO_VALUE, rules=[IDENTITY, INSIDE, *MANY_STEPS]),
    "a congruence rule": spec(
        syntax=PAIRS, relations=STEP, rules=[IDENTITY, 'a → b ==> "<" (a:e) "," c ">" → "<" (b:e) "," c ">"']
    ),
    "the terms first": spec(
        syntax='v ::= Number | "<" v "," v ">";; e ::= "<" e "," e ">" | "id" e | v',
        relations=STEP,
        rules=[IDENTITY],
    ),
    "lists": spec(
        syntax='v ::= Number | "[" vs "]";; vs ::= v "," vs | v;; e ::= v | "[" es "]" | "id" e;; '
        'es ::= e "," es | e',
        relations=STEP,
        rules=[IDENTITY, INSIDE],
    ),
    "records": spec(
        syntax='v ::= Number | "{" vf "}";; vf ::= Name "=" v;; e ::= v | "{" ef "}" | "id" e;; '
        'ef ::= Name "=" e',
        relations=STEP,
        rules=[IDENTITY, INSIDE],
    ),
    "other parts in the same brackets": spec(
        syntax='v ::= Number | "<" v "," v ">";; e ::= v | "<" es ">" | "id" e;; es ::= e "," es | e',
        relations=STEP,
        rules=[IDENTITY, INSIDE],
    ),
    "numerals": spec(
        syntax='v ::= "0" | "succ" v;; e ::= v | "succ" e | "id" e', relations=STEP, rules=[IDENTITY, INSIDE]
    ),
    "an infix": spec(
        syntax='k ::= Number | "nil";; v ::= k "::" v | k;; u ::= "id" u | k;; e ::= u "::" e | v | u',
        relations=STEP,
        rules=[IDENTITY, INSIDE],
    ),
    "values that are only tested for": spec(
        syntax='v ::= "0" | "succ" v;; e ::= "0" | "succ" e | "pred" e',
        relations=STEP,
        rules=['n:v ==> "pred" ("succ" n) → n'],
    ),
    "lambda twice": spec(
        syntax='x ::= Name;; v ::= "fun" Name "." e;; e ::= "fun" x "." e | "id" e | v | x',
        relations=STEP,
        rules=[IDENTITY],
    ),
    "values that are substituted into terms": spec(
        syntax='v ::= Number | "<" v "," v ">";; '
        'e ::= Number | Name | "<" e "," e ">" | "let" Name "=" e "in" e',
        relations="(⇓) : e (in), v (out)",
        rules=[
            "(n : Number) ⇓ n",
            'a ⇓ c\tb ⇓ d ==> "<" a "," b ">" ⇓ "<" c "," d ">"',
            'a ⇓ c\t!subs:e(x, c, b) ⇓ d ==> "let" x "=" a "in" b ⇓ d',
        ],
    ),
}
NO_LOOK_ALIKES = {
    "one choice in two forms": spec(
        syntax='v ::= Number | "fun" Name "." e;; e ::= "fun" Name "." e | "id" e | Number',
        relations=STEP,
        rules=[IDENTITY, INSIDE],
    ),
    "other brackets": spec(
        syntax=PAIRS.replace('"<" v "," v ">"', '"{" v "," v "}"'), relations=STEP, rules=[IDENTITY, INSIDE]
    ),
    "no text in common": spec(syntax='e ::= "-" Number | "-" Name | "id" e', relations=STEP, rules=[INSIDE]),
    "values that never meet terms": spec(
        syntax='v ::= Number | "<" v "," v ">";; e ::= Number | "<" e "," e ">"',
        relations="(⇓) : e (in), v (out)",
        rules=["(n : Number) ⇓ n", 'a ⇓ c\tb ⇓ d ==> "<" a "," b ">" ⇓ "<" c "," d ">"'],
    ),
    "a rule that converts": spec(
        syntax=PAIRS,
        relations=STEP,
        rules=[IDENTITY, INSIDE, 'a:v\tb:v ==> "<" (a:e) "," (b:e) ">" → ("<" (a:v) "," (b:v) ">" : v)'],
    ),
    "a keyword that could be a name": spec(
        syntax='e ::= "(" "id" e ")" | "(" e e ")" | Identifier', relations=STEP, rules=[INSIDE]
    ),
    "nothing builds the other": spec(syntax=PAIRS, relations=STEP, rules=[IDENTITY]),
}


@pytest.mark.parametrize("name", LOOK_ALIKES)
def test_choices_that_look_alike(name):
    assert len(warnings("look-alike-choices", LOOK_ALIKES[name])) == 1


@pytest.mark.parametrize("name", NO_LOOK_ALIKES)
def test_choices_that_are_not_mixed_up(name):
    assert warnings("look-alike-choices", NO_LOOK_ALIKES[name]) == []


def test_the_term_that_builds_a_look_alike_gets_stuck():
    _, built, stuck = cases("look-alike-choices", LOOK_ALIKES["a context"])
    assert stuck == "(→*) has a proof for the first, and none for the second"
    term = built.removeprefix("R2 proves ").split(" → ")[0]
    with pytest.raises(algt_logic.AlgtError):
        algt_logic.loads(LOOK_ALIKES["a context"]).prove("→*", term)


def beta(contexts, name="E"):
    rule = f'w:v ==> {name}[("fun" y "." b) w] → {name}[!substitute(y, w, b)]'
    return spec(syntax=f"{LAMBDA};; {contexts}", binders=BINDS, relations=STEP, rules=[rule])


def sums(contexts, *rules):
    syntax = f'v ::= Number;; e ::= v | "(" e "+" e ")";; {contexts}'
    return spec(syntax=syntax, relations=STEP, rules=rules)


ADD = '"(" (m:v) "+" (n:v) ")"'
EVERYWHERE = 'E ::= "[]" | "(" E "+" e ")" | "(" e "+" E ")"'
CONTEXTS = {
    **{f"the name {name}": beta('E ::= "[]" | E e | v E', name) for name in ("E", "E1", "E'", "E_2")},
    **{f"the hole {hole}": beta(f"E ::= {hole} | E e | v E") for hole in ('"□"', '"hole"', '"[" "]"', '"_"')},
    "a form for the hole": beta('hole ::= "•";; E ::= hole | E e | v E'),
    "a long name": beta('context ::= "[]" | context e | v context', "C"),
    "frames": beta('F ::= "[]" e | v "[]"', "F"),
    "only the order": sums(
        'E ::= "[]" | "(" E "+" e ")" | "(" v "+" E ")"', f"{ADD} → !plus(m, n)", "e0 → e1 ==> E[e0] → E[e1]"
    ),
    "only the root": sums(EVERYWHERE, f"E[{ADD}] → E[!plus(m, n)]"),
    "a function": spec(
        syntax='e ::= Number | "(" e "+" e ")";; E ::= "[]" | "(" E "+" e ")"',
        functions="f : e -> e;; f(E[0]) = E[1]",
    ),
}
NO_CONTEXTS = {
    "no such form": beta('unit ::= "()"'),
    "named after the terms": beta('unit ::= "()"', "e"),
    "a form of something else": beta('E ::= "{}" | x "=" v "," E'),
    "a form that is followed": sums(EVERYWHERE, f"{ADD} → !plus(m, n)", "e0 → e1 ==> E[e0] → E[e1]"),
}


@pytest.mark.parametrize("name", CONTEXTS)
def test_a_grammar_of_contexts(name):
    assert len(warnings("context-named-like-a-form", CONTEXTS[name])) == 1


@pytest.mark.parametrize("name", NO_CONTEXTS)
def test_a_context_without_a_grammar(name):
    assert warnings("context-named-like-a-form", NO_CONTEXTS[name]) == []


def test_the_hole_alone_is_no_context():
    (case,) = cases("context-named-like-a-form", CONTEXTS["only the root"])
    assert case.startswith("E is never the hole alone, so → has no proof for (")


def constant(*rules, form="v", **sections):
    syntax = f'{form} ::= Number;; e ::= "const" e | "loop" | {form};; type ::= "Int"'
    return spec(syntax=syntax, relations=f"{STEP};; {BIG};; {TYPES};; (✓) : e (in)", rules=rules, **sections)


FORM_NAMES = {
    **{name: constant(f'"const" {name} → 0') for name in ("v", "v1", "v'", "v_left")},
    "v for value": constant('"const" v → v', form="value"),
    "a builtin form": constant('Number :: "Int"'),
    "a premise that lets it through": constant('"loop" :: "Int"', 'v :: T ==> "const" v → v'),
    "an output": constant('"loop" → "loop"', "a → v ==> a ⇓ v"),
    "a use that checks nothing": spec(
        syntax='v ::= Number;; e ::= "const" e | "box" v | v', relations=STEP, rules=['"const" v → "box" v']
    ),
    "inside a context": constant('C["const" v] → C[0]'),
    "a substitution": spec(
        syntax=LAMBDA, binders=BINDS, relations=STEP, rules=['("fun" y "." b) v → !substitute(y, v, b)']
    ),
    "a clause": constant(functions='f : e -> Number;; f("const" v) = 1;; f(_) = 0'),
    "a last clause that takes more": constant(functions='f : e -> e;; f("const" a) = a;; f(v) = v'),
    "a property": constant('"loop" → "loop"', properties=['v → a ==> a = "loop" : e']),
    "a rule that is hard to meet": spec(
        syntax='v ::= Number;; e ::= "loop" | v',
        relations="(↦) : v (in), e (in)",
        rules=["n = !plus(4710, 1) : Number ==> n ↦ v"],
    ),
}
NO_FORM_NAMES = {
    "an ascription": constant('"const" (v : v) → 0'),
    "a premise": constant('v1:v ==> "const" v1 → 0'),
    "a hole": constant("C[v] → C[0]"),
    "a relation for values": constant("(✓) (n : v)", '(✓) v ==> "const" v → v'),
    "outputs that are values": constant("(n : v) ⇓ n", 'a ⇓ v ==> "const" a ⇓ v'),
    "arithmetic": constant('"const" v → !plus(v, 1)'),
    "a call that refuses": constant('"const" v → f(v)', functions="f : e -> e;; f((n : v)) = n"),
    "earlier clauses take the rest": constant(
        functions='f : e -> e;; f("const" a) = a;; f("loop") = 0;; f(v) = v'
    ),
    "a clause that falls through": constant(functions="f : e -> e;; f(v) = !plus(v, 1);; f(a) = a"),
    "an unrelated form": constant('"const" type → 0'),
    "a longer word": constant('"const" verb → 0'),
    "the form of its place": constant('"const" e1 → e1'),
    "a claim that it is one": constant("(n : v) ⇓ n", properties=["a ⇓ v ==> v:v"]),
}


@pytest.mark.parametrize("name", FORM_NAMES)
def test_a_variable_that_matches_more_than_its_form(name):
    assert len(warnings("variable-named-like-a-form", FORM_NAMES[name])) == 1


@pytest.mark.parametrize("name", NO_FORM_NAMES)
def test_a_variable_that_is_narrowed(name):
    assert warnings("variable-named-like-a-form", NO_FORM_NAMES[name]) == []


def test_the_call_that_is_shown():
    assert cases("variable-named-like-a-form", FORM_NAMES["a last clause that takes more"]) == [
        "with v = loop, f(loop) gives loop"
    ]


def typing(*rules, **sections):
    syntax = 'e ::= "true" | "nil" | "not" e | Number;; type ::= "Int" | "Bool"'
    return spec(
        syntax=syntax, relations=f"{TYPES};; {STEP}", rules=['(n : Number) :: "Int"', *rules], **sections
    )


KEYWORDS = {
    "an output": (typing('a :: Bool ==> "not" a :: "Bool"'), "with Bool = Int, R2 proves not 0 :: Bool"),
    "an input": (typing('"not" true → "nil"'), "with true = 1, R2 proves not 1 → nil"),
    "a result": (typing('"true" :: Bool'), "it also stands for Int"),
    "a clause": (typing(functions="f : e -> Number;; f(nil) = 1"), "with nil = 1, f(1) gives 1"),
    "a claim": (typing(properties=["a:Number ==> a :: Bool"]), "with Bool = Int, P1 counts 1 :: Int"),
    "a token": (
        spec(syntax='op ::= $ "+" | "mod"', functions="f : op -> Number;; f(mod) = 1"),
        "with mod = +, f(+) gives 1",
    ),
    "one letter": (
        spec(syntax='n ::= "z" | "s" n', functions="f : n -> Number;; f(z) = 1"),
        "with z = s z, f(s z) gives 1",
    ),
    "an application": (
        spec(
            syntax='atom ::= Number;; e ::= e atom | "succ" atom | atom', relations=STEP, rules=["succ n → n"]
        ),
        "with succ = 1, R1 proves 1 1 → 1",
    ),
}
NO_KEYWORDS = {
    "a keyword of another form": typing('"not" Bool → Bool'),
    "a keyword that is no term": typing('"not" not → not'),
    "a variable with a form": typing('"not" (nil : Number) → nil'),
    "an alphabet": spec(syntax='e ::= "x" | "y" | "f" e', functions='f : e -> e;; f("f" x) = x'),
    "numbered siblings": spec(syntax='t ::= "T" | "L" t', functions='f : t -> t -> t;; f("L" T, T1) = T'),
    "nothing else fits": spec(syntax='u ::= "unit"', functions="f : u -> u;; f(unit) = unit"),
}


@pytest.mark.parametrize("name", KEYWORDS)
def test_a_keyword_without_quotes(name):
    text, case = KEYWORDS[name]
    assert cases("unquoted-keyword", text) == [case]


@pytest.mark.parametrize("name", NO_KEYWORDS)
def test_a_variable_that_is_spelled_like_a_keyword(name):
    assert warnings("unquoted-keyword", NO_KEYWORDS[name]) == []


@pytest.mark.parametrize(
    ("syntax", "case"),
    [
        ('e ::= e "+" e | e "*" e | Number', "1 + 2 * 3 groups as (1 + 2) * 3"),
        ('e ::= e "*" e | e "+" e | Number | "(" e ")"', "1 + 2 * 3 groups as (1 + 2) * 3"),
        ('e ::= e "+" n | e "*" n | n;; n ::= Number', "1 + 2 * 3 groups as (1 + 2) * 3"),
        ('e ::= n "+" e | n "*" e | n;; n ::= Number', "1 * 2 + 3 groups as 1 * (2 + 3)"),
        ('e ::= e op e | Number;; op ::= "+" | "*"', "1 + 2 * 3 groups as (1 + 2) * 3"),
        ('e ::= e op e | Number;; op ::= $ "+" | "mod"', "1 + 2 mod 3 groups as (1 + 2) mod 3"),
        (
            'e ::= sum | product | Number;; sum ::= e "+" e;; product ::= e "*" e',
            "1 + 2 * 3 groups as (1 + 2) * 3",
        ),
        ('e ::= e "⊕" e | e "⊗" e | Number', "1 ⊕ 2 ⊗ 3 groups as (1 ⊕ 2) ⊗ 3"),
        ('e ::= e "==" e | e "+" e | Number', "1 == 2 + 3 groups as (1 == 2) + 3"),
        ('e ::= "-" e | e "+" e | Number', "- 1 + 2 groups as - (1 + 2)"),
        ('e ::= "not" e | e "and" e | "p" | "q"', "not p and q groups as not (p and q)"),
        ('e ::= e e | e "+" e | Name', "x + y z groups as (x + y) z"),
        ('e ::= e "+" e | e "." Name | Name', "x + y . z groups as (x + y) . z"),
        ('r ::= r r | r "*" | "a" | "b"', "a b * groups as (a b) *"),
        ('p ::= Name "." p | p "+" p | "0"', "x . 0 + 0 groups as x . (0 + 0)"),
        ('s ::= s ";" s | "print" s | Number', "print 1 ; 2 groups as print (1 ; 2)"),
        ('t ::= t "->" t | "Int" | "Bool"', "Int -> Bool -> Int groups as (Int -> Bool) -> Int"),
        ('e ::= e "::" e | Number', "1 :: 2 :: 3 groups as (1 :: 2) :: 3"),
        ('e ::= e "^" e | Number', "1 ^ 2 ^ 3 groups as (1 ^ 2) ^ 3"),
    ],
)
def test_operators_that_group_unexpectedly(syntax, case):
    assert cases("no-precedence", spec(syntax=syntax)) == [case]


@pytest.mark.parametrize(
    "syntax",
    [
        'e ::= e "+" e | Number',
        'e ::= e "-" e | Number',
        'e ::= e "⊕" e | Number',
        'e ::= e "+" e | e "-" e | Number',
        'e ::= e op e | Number;; op ::= "*" | "/"',
        's ::= s ";" s | "skip" | Name ":=" e | "while" e "do" s;; e ::= e "+" e | Number',
        'e ::= e "+" t | t;; t ::= t "*" t | Number | ParO e ParC',
        'e ::= "(" e "+" e ")" | "(" e "*" e ")" | Number',
        'e ::= e e | "fun" Name "." e | Name',
        'e ::= e "+" e | "if" e "then" e "else" e | "let" Name "=" e "in" e | Number',
        'e ::= e "+" e | e ":" type | Number;; type ::= "Int"',
        'e ::= e "+" e | e "::" type | Name;; type ::= "[" type "]" | Name',
        'e ::= "not" e | e "==" e | Number',
        'e ::= "return" e | e "+" e | Number',
        'e ::= e "+" e | u;; u ::= "-" u | Number',
        't ::= a "->" t | a;; a ::= "Int" | ParO t ParC',
        'e ::= a "+" e | a e | a;; a ::= Name | "(" e ")"',
    ],
)
def test_operators_that_group_as_expected(syntax):
    assert warnings("no-precedence", spec(syntax=syntax)) == []


@pytest.mark.parametrize(
    ("syntax", "binders", "fix", "case"),
    [
        (
            'x ::= Name;; e ::= "fun" x "." e | Name',
            BINDS,
            "write x in place of Name",
            "in fun x . x, the x in the scope is no x",
        ),
        (
            'e ::= "fun" Name "." e | Identifier',
            BINDS,
            "write Name in place of Identifier",
            "in fun x . x, the x",
        ),
        ('e ::= "fun" Name "." e | Number', BINDS, "add Name as a choice of e", "in fun x . 0, the name x"),
        (
            't ::= "Int";; e ::= "fun" Name ":" t "." e | Name',
            '"fun" y ":" T "." b   binds y in T',
            "let it bind in its e",
            "in fun x : Int . x, the name x",
        ),
        (
            'a ::= Name;; x ::= Name;; t ::= "all" a "." t | x;; e ::= "fun" x "." e | x | "[" t "]"',
            f'{BINDS};; "all" y "." b   binds y in b',
            "write a in place of x",
            "in all x . x, the x",
        ),
    ],
)
def test_a_binder_that_binds_nothing(syntax, binders, fix, case):
    (found,) = warnings("binder-binds-nothing", spec(syntax=syntax, binders=binders))
    fault, shown = found.message.split("\n")
    assert fix in fault
    assert shown.startswith(case)


@pytest.mark.parametrize(
    ("syntax", "binders"),
    [
        (LAMBDA, BINDS),
        ('a ::= Name;; t ::= "Int" | a;; e ::= "fun" a "." e | "nil" t', BINDS),
        ('t ::= "Int";; e ::= "fun" Name ":" t "." e | Name', '"fun" y ":" T "." b   binds y in T, b'),
    ],
)
def test_a_binder_that_binds(syntax, binders):
    assert warnings("binder-binds-nothing", spec(syntax=syntax, binders=binders)) == []


ONE_OF_EACH = {
    "look-alike-choices": LOOK_ALIKES["a context"],
    "context-named-like-a-form": CONTEXTS["the name E"],
    "variable-named-like-a-form": FORM_NAMES["v"],
    "unquoted-keyword": KEYWORDS["an output"][0],
    "no-precedence": spec(syntax='e ::= e "+" e | e "*" e | Number'),
    "binder-binds-nothing": spec(syntax='e ::= "fun" Name "." e | Number', binders=BINDS),
}


@pytest.mark.parametrize("code", ONE_OF_EACH)
def test_a_comment_silences_it(code):
    (found,) = warnings(code, ONE_OF_EACH[code])
    lines = ONE_OF_EACH[code].split("\n")
    lines[found.line - 1] += f"  # allow: {code}"
    assert warnings(code, "\n".join(lines)) == []


@pytest.mark.parametrize("code", ONE_OF_EACH)
def test_it_is_found_without_a_proof_too(code):
    assert code in [found.code for found in static_diagnostics(load(ONE_OF_EACH[code]))]
