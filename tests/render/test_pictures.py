"""SVG and HTML, as a real browser shows them."""

from xml.etree import ElementTree

import pytest
from pictures import AWKWARD, COUNTDOWN, ILL_TYPED, LONG, tool
from playwright.sync_api import sync_playwright

import algt_logic

# The texts that leave the picture, or that touch another text or a level line.
FLAWS = """() => {
    const whole = document.querySelector("svg").getBoundingClientRect();
    const boxes = tag => [...document.querySelectorAll(tag)].map(e => [e, e.getBoundingClientRect()]);
    const texts = boxes("text"), all = [...texts, ...boxes("polyline").filter(([, box]) => box.height < 2)];
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return texts.filter(([text, a]) =>
        a.left < whole.left || a.right > whole.right || a.top < whole.top || a.bottom > whole.bottom
        || all.some(([other, b]) => other !== text && meet(a, b))).map(([text]) => text.textContent);
}"""
DIAMOND = """Syntax\n===
top ::= left | right | bottom | side
left ::= inner | "l"
inner ::= bottom | "i"
right ::= bottom | "r"
side ::= "s"
bottom ::= Number
alone ::= "a"
"""


@pytest.fixture(scope="module")
def browser():
    chromium = tool("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def opened(browser):
    """Opens a text as a page, which may neither fail nor fetch anything."""
    page, trouble = browser.new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda request: trouble.append(request.url))

    def show(text):
        page.set_content(text)
        return page

    yield show
    page.close()
    assert not trouble


@pytest.fixture
def awkward(tmp_path):
    path = tmp_path / "awkward.language"
    path.write_text(AWKWARD, encoding="utf-8")
    return path


def texts(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize(
    "command",
    [
        ("prove", "stfl", "1 + 2", "--format", "svg"),
        ("prove", "stfl", LONG, "--format", "svg"),
        ("prove", "stfl", ILL_TYPED, "--format", "svg"),
        ("parse", "stfl", LONG, "--format", "svg"),
        ("export", "stfl", "--to", "svg"),
    ],
)
def test_nothing_overlaps_or_is_cut_off(opened, cli, command):
    svg = cli(*command).out
    assert len(texts(svg)) > 5
    assert opened(svg).evaluate(FLAWS) == []


def test_svg_keeps_awkward_text(cli, awkward):
    svg = cli("prove", awkward, "-r", "⇓%", "\\☃é𝔹", "--format", "svg").out
    assert {"E_1, 5% & <i>", "☃é𝔹 ⇓% </script><i>"} <= set(texts(svg))
    assert '"\\x1b\ufffd"' in texts(cli("parse", awkward, '"\x1b\uffff"', "--format", "svg").out)


def test_a_divergent_goal_shows_both_proofs(cli, awkward):
    ran = cli("prove", awkward, "-r", "~>", "[]", "--format", "svg")
    assert ran.code == 3 and {"Left", "[] ~> []", "Right", "[] ~> --"} <= set(texts(ran.out))


def test_lines_make_one_picture_and_a_bad_one_does_not_stop_the_rest(cli, tmp_path):
    (tmp_path / "terms").write_text("1 + 2\n+\n3 + 4\n")
    ran = cli(
        "prove", "stfl", "-r", "→", "--file", tmp_path / "terms", "--lines", "--no-proof", "--format", "svg"
    )
    assert (ran.code, texts(ran.out)) == (2, ["1 + 2 → 3", "3 + 4 → 7"])


def test_deep_proofs_and_trees_are_cut_unless_full(stfl):
    proof = algt_logic.loads(COUNTDOWN).prove("↓", "3000")
    assert texts(proof.to_svg(full=True)).count("Down") == 3000
    assert "… 5,800 more" in texts(proof.to_svg())
    term = stfl.parse(" + ".join("1" * 3000))
    assert texts(term.to_svg(full=True)).count("sum") == 2999
    assert len(texts(term.to_svg())) < 200


def test_the_lattice_leaves_out_implied_lines(opened):
    language = algt_logic.loads(DIAMOND)
    dot, svg = language.export("dot"), language.export("svg")
    assert '"right" -> "bottom";' in dot and '"alone";' in dot and '"top" -> "bottom"' not in dot
    assert sorted(texts(svg)) == sorted([*language.forms, "Number"])
    page = opened(svg)
    assert page.evaluate(FLAWS) == []
    tops = [page.get_by_text(form).bounding_box()["y"] for form in ("top", "left", "inner", "bottom")]
    assert tops == sorted(set(tops))


def test_a_page_folds_unfolds_and_shows_rules(opened, stfl):
    proof = stfl.prove("::", r"(\x:Int. x+1) 41")
    page = opened(proof.to_html())
    steps = page.locator("main .step")
    assert steps.count() == proof.weight
    page.get_by_role("button", name="Fold all", exact=True).click()
    assert steps.count() == 1
    page.get_by_role("button", name="Unfold all").click()
    page.locator(".toggle").first.click()
    assert steps.count() == 1
    page.keyboard.press("Enter")
    assert steps.count() == proof.weight
    page.get_by_role("button", name="TAdd").click()
    assert page.locator("aside .conclusion").all_inner_texts() == [
        "Γ ⊢ a, Int",
        "Γ ⊢ b, Int",
        "Γ ⊢ a + b, Int",
    ]
    assert (
        page.locator("main .constant").first.evaluate("e => getComputedStyle(e).color") == "rgb(34, 119, 47)"
    )


def test_a_page_walks_up_a_deep_proof(opened, carrier):
    page = opened(algt_logic.loads(COUNTDOWN).prove("↓", "5000").to_html())
    root = page.locator("main .conclusion").first
    page.get_by_role("button", name="Unfold all").click()
    page.get_by_role("button", name="⊕").click()
    assert root.inner_text() == "4976 ↓ 0"
    page.get_by_role("button", name="Back").click()
    assert root.inner_text() == "5000 ↓ 0"


def test_a_page_shows_the_partial_tree_of_a_failure(opened, cli):
    ran = cli("prove", "stfl", "-r", "::", ILL_TYPED, "--format", "html")
    page = opened(ran.out)
    assert ran.code == 1
    assert page.locator(".failed .rule").all_inner_texts() == ["TClosed", "TApp", "TLambda", "TIf", "TAdd"]
    assert (
        page.locator(".error").inner_text()
        == "✗ TAdd needs the output of ⊢ for `True` to be `Int`, and it is `Bool`"
    )


def test_a_page_keeps_awkward_text(opened, cli, awkward):
    page = opened(cli("prove", awkward, "-r", "⇓%", "\\☃é𝔹", "--format", "html").out)
    page.locator(".rule").last.click()
    assert page.title() == r"50% of $x_1$ & <b>\more</b>"
    assert page.locator(".conclusion").last.inner_text() == "☃é𝔹 ⇓% </script><i>"
    assert page.locator("i").count() == 0


def test_values_display_themselves_in_a_notebook(opened, stfl):
    assert "Add" in texts(stfl.prove("→", "1 + 2")._repr_svg_())
    assert texts(stfl.parse("1 + 2")._repr_svg_())[:2] == ["1 + 2", "sum"]
    language = algt_logic.loads(AWKWARD)
    assert opened(language._repr_html_()).locator("pre").text_content() == language.export("language")
