"""What the commands claim of random specs is what brute force finds. See helpers/claims.py."""

import pytest
from claims import compare
from paper_claims import PaperClaims


@pytest.mark.parametrize(
    ("kinds", "specs", "expected"),
    [
        (["prove", "trace"], 30, ["prove proved", "prove failed", "prove divergent", "trace branches"]),
        (["query"], 14, ["query all", "query all with answers", "query shapes with answers"]),
        (["test"], 10, ["test counterexample", "test passed", "test inconclusive dropped"]),
        (["check", "printing"], 12, ["check dead-clause", "check partial-function", "printed"]),
        (["query", "export"], 5, ["export proved", "export query"]),
    ],
    ids=["prove and trace", "query", "test", "check and printing", "export"],
)
def test_claims_agree_with_brute_force(carrier, kinds, specs, expected):
    seen = compare(range(specs), kinds)
    assert all(seen[kind] for kind in expected), seen


@pytest.mark.parametrize(
    ("kinds", "specs", "expected"),
    [
        (["prove", "apply", "trace"], 4, ["prove proved", "prove failed", "prove divergent", "apply value"]),
        (["query", "export"], 1, ["query all", "export proved"]),
        (["test", "verdicts"], 3, ["test counterexample", "verdict holds", "verdict refuted"]),
        (["check", "printing"], 1, ["check dead-clause", "printed"]),
        (["features"], 1, ["decided by Subsets", "decided by EmptyContexts", "decided by Each"]),
    ],
    ids=["prove, apply and trace", "query and export", "test", "check and printing", "features"],
)
def test_claims_in_paper_notation_agree_with_the_reference(carrier, kinds, specs, expected):
    seen = compare(range(specs), kinds, PaperClaims)
    assert seen["specs"] == specs and all(seen[kind] for kind in expected), seen
