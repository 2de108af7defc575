"""The tables that the runtime looks up in a spec, which may be empty. An export shows each note."""

from collections.abc import Iterable

# Name, arguments and note.
FORWARD = (
    ("binder", "Tree, Bindings", "each binds(Name, Scopes) gives the indices of children."),
    ("keyword", "Text", "no made-up name may have this Text."),
    ("many results", "Symbol, Order", "a goal of this relation is never divergent."),
    ("name_kind", "Token", "such a token is a name that can be bound."),
    ("names mapped", "Tree, Walk, New", "some name in Tree is replaced, as a substitution walks it."),
    ("paper notation", "", "the rules mean all their instances."),
    ("count use", "RuleOrClause, Event", ""),
    ("table group", "Symbol, Group, When", "when this relation is searched by tables."),
    ("samples", "Functor, Texts, Growth", "where made-up tokens come from."),
    ("written", "Tree, Parts", "the keywords and children, as !group and !equal see them."),
)
BACKWARD = (
    ("asks relations", "Functor", "this function or helper may come to a judgement or an unknown."),
    ("builtin formula", "Name, First, Others, Operator-Unit, Value, Degree", "arithmetic."),
    ("builtin way", "Name, Way", "how the builtin runs backwards."),
    ("builtin_value", "Name, Arguments, Result", "the builtin, on ground trees."),
    ("clause_for", "Call, Number, Result", "that clause of the function gives Result."),
    ("constructor", "Tree, Bit, Slots", "the Tree's bit in a mask, and each child's mask."),
    ("covers", "Function, Number, Patterns", "that clause gives a result wherever it matches."),
    ("form_masks", "Form, Members, Admitted", "its constructors, and all that parse as one."),
    ("frame", "Tree, Index, Child, New, Filled", "Filled is Tree with New for its Child at Index."),
    ("function", "Call, Name, Arguments, Keys", "the Keys decide which clause applies."),
    ("helper", "Call, Inputs, Keys, Kind", "any of the Keys decides which clause applies."),
    ("helper role", "Functor, Role", "this helper tests for a subset, or splits by a context grammar."),
    ("helper_for", "Call, Number", "that clause of the helper makes Call true."),
    ("keyword_relation", "Judgement, Holes", "this relation is worked out bottom-up."),
    ("name masks", "Naming, Binding", "the constructors of trees that may hold a name, and a binder."),
    ("relation", "Judgement, Symbol, Inputs, InputForms, Outputs, Keys, Direction", "how it runs."),
    ("rule_for", "Judgement, Name, Premises", "the rule of that Name proves Judgement."),
    ("rule_number", "Name, Number", "of two proofs that weigh the same, the lower wins."),
    ("searching clause", "Function, Number", "that clause takes the first hole of a context."),
    ("written token", "Token", "the spec mentions this token."),
)
STANDALONE = (
    (
        "brackets",
        "Form, Inner, Fidelity",
        "an Inner may stand in parentheses for a Form, exactly or in a node.",
    ),
    (
        "continues_with",
        "Form, Starts",
        "the parser may take these into a finished Form, or predictable(Form).",
    ),
    ("form_operator", "Form, Operator", "the Operator tells where white space is skipped."),
    ("groups_left", "Tree", "this choice could stand at both of its own ends."),
    ("growth_group", "Rule, Rules", "these left-recursive forms grow together, in order."),
    ("hugs next", "Token", "it needs no space after it."),
    ("hugs previous", "Token", "it needs no space before it."),
    ("judgement", "Symbol, Judgement, Forms", "the predicate of a relation, and its arguments."),
    ("layout", "Tree, Form-Choice, Operator, Parts", "how Tree is written; a subtree is Child:Form."),
    ("literal", "Text", "a keyword of the grammar."),
    ("mentions", "Form, Character", "a keyword in or below Form has this Character."),
    ("recurs_left", "Form", "Form is left-recursive."),
    ("rule_names", "Symbol, Names", "the rules that are tried for a relation."),
    ("signature", "Call, Forms, Count", "the forms of a function, and how many clauses it has."),
    ("token_form", "Token, Form", "a builtin or $ form, whose tree holds its text."),
    ("uses_names", "", "the grammar uses Name or UpperName, so a keyword ends at a word boundary."),
    ("verbatim_via", "Form, Inner", "a Form may be the //= form Inner."),
    ("comment marks", "Opening, Closing", "a comment in programs; with no Closing it ends with its line."),
    ("has loops", "", "the grammar has lists or levels."),
    ("infix keyword", "Form, Text", "it wins over juxtaposition."),
    ("inner list", "Form, List, Operator", "a Form may be that List, with the spacing of Operator."),
    ("list shape", "Form, Element, Separator, Repeat, Cell-Empty", "a list, and the terms that build it."),
    ("list tree", "Tree, Label, Form", "a cell or an empty list, and the Form that it has by itself."),
    ("loosest level", "Form, Rank", "Form has levels, from 0 for the tightest up to Rank."),
    ("only in brackets", "Form", "each choice of Form is in parentheses that leave no trace."),
    ("operator at", "Form, Tree, Owner, Sides", "where a Form is expected, Tree is an operator of Owner."),
    ("may follow", "Form, Tree, MayGrow, Own, Around", "the parser may take these into a finished Tree."),
    ("special gap", "Tree, Index, Gap", "the space before that part is not the usual one."),
    ("next operator", "Form, Level, Left, Tree, Before, After", ""),
    ("left_recursion", "Form, Tree, Before, After", ""),
    ("seed_alias", "Form, Tree, Before, After", ""),
    ("syntax", "Form, Tree, Before, After", ""),
)


def arities(notes: Iterable[tuple[str, str, str]]) -> dict[str, int]:
    return {name: len(arguments.split()) for name, arguments, _ in notes}
