"""What terms, premises, clauses and properties in paper notation are read as."""

from __future__ import annotations

import pytest
from front_end import load, read, section
from paper_reading import outline, paper, rule

from algt_logic.grammar.lists import sequence_form
from algt_logic.spec import typed
from algt_logic.spec.checking import pieces_of


def only_rule(conclusion: str, premises: str = "", **more: str) -> typed.Rule:
    return load(paper(**more, Rules=rule(conclusion, premises))).rules[0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("e1 e2 + e3 - e4", "(((e1 e2) + e3) - e4)"),
        ("e1 - e2", "(e1 - e2)"),
        ("e1 (-e2)", "(e1 (- e2))"),
        ("e λx. x y", "(e (λ x . (x y)))"),
        ("λx.λy.e₁ e_body''", "(λ x . (λ y . (e₁ e_body'')))"),
        ("eλx.x", "(e (λ x . x))"),
        ("e1[e2].k?", "(((e1 [ e2 ]) . k) ?)"),
        ("e1 ([e2])", "(e1 ([ [e2] ]))"),
        ("e1..e2", "(e1 .. e2)"),
        ("e1<=e2", "(e1 <= e2)"),
        ("not e1 and e2 or e3 | e4 || e5", "((((not e1) and e2) or e3) | (e4 || e5))"),
        ("let x = e1 in e2", "(let x = e1 in e2)"),
        ('[_, "_", (), "this", 42, "#" 1]', "([ [any, _, (), this, 42, (# 1)] ])"),
        ("-1", "(- 1)"),
        ('"#" -1', "(# -1)"),
        ("!l", "(! l)"),
        ("E[!l]", "E[(! l)]"),
        ("((e))", "e"),
        ("[]", "([ [] ])"),
        ("[∅]", "([ [] ])"),
        ("[_]", "([ any ])"),
        ("[_ ..., e]", "([ [any…, e] ])"),
        ("[r]", "([ r ])"),
        ("[r, e, r']", "([ [*r, e, *r'] ])"),
        ("[xs]", "([ [*xs] ])"),
        ("[r …]", "([ [*r…] ])"),
        ("[[e ...] ...]", "([ [([ [e…] ])…] ])"),
        ("[λx. e ...]", "([ [(λ x . e)…] ])"),
        ("[return, return e]", "([ [(return []), (return [e])] ])"),
        ("[e, free(e)]", "([ [e, *free(e)] ])"),
        ("fun (x ..., y) => e", "(fun ( [x…, y] ) => e)"),
    ],
)
def test_term(text: str, expected: str) -> None:
    assert outline(only_rule(f"(✓) {text}").conclusion.arguments[0]) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("⟨e, σ1, l ↦ v, σ2⟩ → ⟨e', σ⟩", "→{e; [*σ1, (l ↦ v), *σ2]; e'; σ}"),
        ("⟨e,σ⟩→⟨e',∅⟩", "→{e; σ; e'; []}"),
        ("⟨e, σ⟩ ⇒ ⟨e', σ, l ↦ v⟩", "⇒{(⟨ e , σ ⟩); (⟨ e' , [*σ, (l ↦ v)] ⟩)}"),
        ("⊢ e : T", "⊢{[]; e; T}"),
        ("∅, x : T ⊢ e : Ref T -> T -> T", "⊢{[(x : T)]; e; ((Ref T) -> (T -> T))}"),
        ("push n is / s --> n : s", "run{[(push n), *is]; s; [n, *s]}"),
        ("block i ... end i' ... / n ...-->_", "run{[(block [i…] end), i'…]; [n…]; any}"),
        ("r ... rows r'", "rows{[r…]; r'}"),
        ("(e ...) ... rows e ... ...", "rows{[[e…]…]; [*[e…]…]}"),
        ('x "#" e', "apart{x; e}"),
        ("e ✓", "✓{e}"),
        ("(⇓) e, v", "⇓{e; v}"),
        ("(e ⇓ v)", "⇓{e; v}"),
        ("not (e ⇓ v)", "Negation{⇓{e; v}}"),
        ("(not e) ⇓ v", "⇓{(not e); v}"),
        ("not (Γ ⊢ e : T) ...", "Negation{Each{⊢{Γ; e; T}}}"),
        ("((e ⇓ v) ...) ...", "Each{Each{⇓{e; v}}}"),
        ("n1 < n2", "<{n1; n2}"),
        ("n1 <= n2", "≤{n1; n2}"),
        ("n1 < n2 ⇓ v", "⇓{(n1 < n2); v}"),
        ("x != y", "≠{x; y}"),
        ("e = v", "Equality{e; v}"),
        ("Γ = x : T", "Equality{Γ; [(x : T)]}"),
        ("Γ =", "Equality{Γ; []}"),
        ("T ... = T' ...", "Equality{[T…]; [T'…]}"),
        ("xs = r", "Equality{[*xs]; r}"),
        ("n = !length(Γ)", "Equality{n; !length(*Γ)}"),
        ("n = !length(Γ, x : T)", "Equality{n; !length(*Γ, (x : T))}"),
        ("n = !length(i1 ... i2 ...)", "Equality{n; !length(i1…, i2…)}"),
        ("n = !length(r ...)", "Equality{n; !length(r…)}"),
        ("n = !length(∅)", "Equality{n; !length()}"),
        ("n = !plus(1, n1 ..., s)", "Equality{n; !plus(1, n1…, *s)}"),
        ("n = !plus:Number(1, 2)", "Equality{n; !plus(1, 2)}"),
        ('!distinct("this", x ...)', "Test{!distinct(this, x…)}"),
        ("!distinct(x ... ...)", "Test{!distinct(*[x…]…)}"),
        ("!isFree(x, e)", "Test{!isFree(x, e)}"),
        ('!equal(Γ, Γ1, Γ2) = !equal(x, "a")', "Equality{!equal(Γ, Γ1, Γ2); !equal(x, 'a')}"),
        ('e = !error("no: " x, Γ)', "Equality{e; !error('no: ', x, Γ)}"),
        ("e' = !substitute(x ..., v ..., e)", "Equality{e'; !substitute(x…, v…, e)}"),
        ("r' = !substitute(xs, r1, r)", "Equality{r'; !substitute(*xs, *r1, r)}"),
        ("[!substitute(x, v, e)] ⇓ w", "⇓{([ [!substitute(x, v, e)] ]); w}"),
        ("x = !fresh(y, e, Γ)", "Equality{x; !fresh(y, e, *Γ)}"),
        ("e = !subs(1, 2, e')", "Equality{e; !subs(1, 2, e')}"),
    ],
)
def test_premise(text: str, expected: str) -> None:
    (premise,) = only_rule("(✓) 0", text).premises
    assert outline(premise) == expected
    assert premise.span.text == text


def test_premises_are_parted_by_wide_gaps_outside_strings() -> None:
    read = only_rule("(✓) e", 'e ⇓ v\te ⇓ w  e = !error("a  b # c")  # remark\n  (✓) v')
    assert [one.span.text for one in read.premises] == ["e ⇓ v", "e ⇓ w", 'e = !error("a  b # c")', "(✓) v"]


def test_spans_are_what_was_written() -> None:
    terms = typed.subterms(only_rule("(✓) (λx. e)  [ v ... ] ").conclusion.arguments)
    texts = ["(λx. e)  [ v ... ]", "(λx. e)", "x", "e", "[ v ... ]", "v ...", "v ...", "v"]
    assert [term.span.text for term in terms] == texts


@pytest.mark.parametrize(
    ("text", "form"),
    [("e = v", "e"), ("n = e", "e"), ("x ≠ y", "var"), ("Γ = ∅", "env"), ("n = 1", "Number")],
)
def test_sides_have_the_smallest_form_that_holds_both(text: str, form: str) -> None:
    (premise,) = only_rule("(✓) 0", text).premises
    assert isinstance(premise, typed.Equality | typed.Comparison)
    assert premise.form == form


def test_a_quoted_name_is_of_the_kind_of_its_neighbours() -> None:
    first, second = only_rule("(✓) 0", '!distinct("a", x)    !distinct("a", k)').premises
    names = [
        next(t for t in typed.subterms(typed.terms_of(p)) if isinstance(t, typed.Constant))
        for p in (first, second)
    ]
    assert [name.tree.constructor.form for name in names] == ["var", "Name"]


def test_a_relation_takes_the_sign_of_a_comparison() -> None:
    read = only_rule("(✓) 0", "n1 ≥ n2    n1 > n2", Relations="(≥) : e (in), e (in)")
    assert [type(premise) for premise in read.premises] == [typed.Judgement, typed.Comparison]


def test_the_longest_sign_wins() -> None:
    relations = "(↝) : e (in), e (out)\n(↝!) : e (in), e (out)"
    assert outline(only_rule("e ↝!e", Relations=relations).conclusion) == "↝!{e; e}"
    assert outline(only_rule("e ↝ !e", Relations=relations).conclusion) == "↝{e; (! e)}"


def test_depth_is_the_fewest_dots_and_the_grammar_has_the_sequences() -> None:
    spec = load(paper(Rules=rule("(✓) [x, [v ...] ..., E[e] ...]", "((x ≠ v) ...) ...")))
    sorts = {"x": ("var", None, 0), "v": ("e", "v", 2), "E": ("e", "E", 1), "e": ("e", None, 1)}
    assert spec.rules[0].sorts == sorts
    assert spec.rules[0].variables["v"] == spec.grammar.members["e"]
    assert sequence_form("e", 2) in spec.grammar.forms


def test_subsets_and_contexts() -> None:
    spec = load(paper(Metavariables="F : e ::= [.] + e | v + F\nnv : v ::= n | [nv ..., 0]"))
    cases = {name: [outline(case.pattern) for case in one.cases] for name, one in spec.subsets.items()}
    assert cases["E"][:3] == ["□", "(E_1[□] e_2)", "(v_1 E_2[□])"]
    assert cases["E"][4:] == ["(E_1[□] || e_2)", "(E_1[□] | e_2)", "([ [v_1…, E_2[□], e_3…] ])"]
    assert spec.subsets["E"].cases[-1].sorts["v_1"] == ("e", "v", 1)
    assert {name: one.hole for name, one in spec.subsets.items()} == {
        "v": None,
        "E": "e",
        "F": "e",
        "nv": None,
    }
    assert spec.metavariables
    assert {one.root: one.sort for one in spec.metavariables}["w"] == ("e", "v", 0)
    assert (spec.relations["⇓"].forms, spec.relations["⇓"].subsets) == (("e", "e"), {1: "v"})
    assert spec.functions["lookup"].subsets == {2: "v"}


def test_a_hole_has_the_form_of_its_place() -> None:
    lines = "K : code ::= i ... push □ is | block K end is"
    spec = load(paper(Metavariables=lines, Rules=rule("K[n] / s --> s")))
    assert spec.subsets["K"].hole == "Number"
    assert outline(spec.rules[0].conclusion.arguments[0]) == "K[n]"


def test_a_case_may_fill_a_context() -> None:
    roots = ["n : Number", "E : e ::= □ | inc E", "M : e ::= E | E[reset M]", "stuck : e ::= M[reset n]"]
    spec = load(section("Syntax", 'e ::= Number | "inc" e | "reset" e') + section("Metavariables", *roots))
    assert outline(spec.subsets["M"].cases[1].pattern) == "E_2[(reset M_1[□])]"
    assert [one.hole for one in spec.subsets.values()] == ["e", "e", None]


def test_a_form_wins_over_a_root() -> None:
    spec = load(paper(Metavariables="cell : e ::= n", Relations="(has) : cell (in)"))
    assert (spec.relations["has"].forms, spec.relations["has"].subsets) == (("cell",), {})


def test_a_clause_goes_on_over_lines() -> None:
    lines = "and : e -> row\nand(e)  # first\n  = v, w where\n  e ⇓ v and\n  v ⇓ w\n  and v ≠ w"
    lines += "\nand(_) =\nand(x) = x"
    clauses = load(paper(Functions=lines)).functions["and"].clauses
    assert [outline(clause.body) for clause in clauses] == ["[v, w]", "[]", "[x]"]
    assert list(map(outline, clauses[0].where)) == ["⇓{e; v}", "⇓{v; w}", "≠{v; w}"]


def test_a_rule_that_needs_what_nothing_binds_has_a_warning() -> None:
    spec = load(paper(Rules=rule("e ⇓ w", "v ⇓ w    e ⇓ v", "Reordered") + rule("e ⇓ v", "e' ⇓ v")))
    assert [one.unbound for one in spec.rules] == [(), ("e'",)]
    assert [(one.code, one.span.text) for one in spec.warnings] == [("unbound-variable", "e'")]


@pytest.mark.parametrize(
    ("premises", "claim", "inputs", "alternatives"),
    [
        ("Γ ⊢ e : T", "(e ⇓ v) ∧ (Γ ⊢ v : T')", ["Γ", "e"], ["Conjunction{⇓{e; v}; ⊢{Γ; v; T'}}"]),
        ("", "(v = e) or (e ⇓ w)", ["e"], ["Equality{v; e}", "⇓{e; w}"]),
        ("E[e] ⇓ v    not (e ⇓ w)", "(✓) v", ["E[_]", "e"], ["✓{v}"]),
        (
            "Γ ⊢ e : T",
            "T = Int and (T = T1 ∨ T ≠ T) or Γ = ∅",
            ["Γ", "e"],
            [
                "Conjunction{Equality{T; Int}; Equality{T; T1}}",
                "Conjunction{Equality{T; Int}; ≠{T; T}}",
                "Equality{Γ; []}",
            ],
        ),
    ],
)
def test_property(premises: str, claim: str, inputs: list[str], alternatives: list[str]) -> None:
    (stated,) = load(paper(Properties=rule(claim, premises))).properties
    assert (list(stated.inputs), list(map(outline, stated.alternatives))) == (inputs, alternatives)


def test_a_sequence_is_an_input_as_a_list() -> None:
    spec = load(paper(Properties=rule("!distinct(T ...)", "(T ≠ Int) ...")))
    assert spec.properties[0].inputs == {"T": spec.grammar.members[sequence_form("type", 1)]}


def test_tokens_and_blank_keywords() -> None:
    forms = [
        'e ::= e op e "\\n" | bits | "else if" e',
        'op ::= $ "+" | "-"',
        "bits ::= $ bit+",
        'bit ::= "0" | "1"',
    ]
    text = (
        section("Syntax", *forms) + section("Metavariables", "e : e") + section("Relations", "(ok) : e (in)")
    )
    (read,) = load(text + section("Rules", rule('else if (101 + "10") ok'))).rules
    assert outline(read.conclusion) == "ok{(else if (101 + 10 \n))}"


def test_pieces_tell_what_each_word_and_sign_was_read_as() -> None:
    text = paper(Rules=rule("Γ, x : T ⊢ lookup(σ1, l) : T"))
    pieces = [piece for piece in pieces_of(read(text, [])) if piece.span.start >= text.index("Γ, x : T ⊢")]
    told = [f"{piece.role} {piece.name}" for piece in pieces if piece.span.text in (":", "lookup", "σ1")]
    assert told == ["keyword :", "function lookup", "metavariable σ", "sign ⊢"]
