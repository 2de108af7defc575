"""The tables that the runtime looks up in a spec, which may be empty. An export shows each note."""

# Name, arity and note.
FORWARD = (
    ("binder", 2, "binder(Tree, Bindings): each binds(Name, Scopes) gives the indices of children."),
    ("keyword", 1, "keyword(Text): no made-up name may have this Text."),
    ("name_kind", 1, "name_kind(Token): such a token is a name that can be bound."),
    ("samples", 3, "samples(Functor, Texts, Growth): where made-up tokens come from."),
    ("written", 2, "written(Tree, Parts): the keywords and children, as !group and !equal see them."),
)
BACKWARD = (
    ("builtin formula", 6, "'builtin formula'(Name, First, Others, Operator-Unit, Value, Degree)"),
    ("builtin way", 2, "'builtin way'(Name, Way): how the builtin runs backwards."),
    ("builtin_value", 3, "builtin_value(Name, Arguments, Result): the builtin, on ground trees."),
    ("clause_for", 3, "clause_for(Call, Number, Result): that clause of the function gives Result."),
    ("constructor", 3, "constructor(Tree, Bit, Slots): the Tree's bit in a mask, and each child's mask."),
    ("covers", 3, "covers(Function, Number, Patterns): that clause gives a result wherever it matches."),
    ("form_masks", 3, "form_masks(Form, Members, Admitted): its constructors, and all that parse as one."),
    ("frame", 5, "frame(Tree, Index, Child, New, Filled): Filled is Tree with New for its Child at Index."),
    ("function", 4, "function(Call, Name, Arguments, Keys): the Keys decide which clause applies."),
    ("keyword_relation", 2, "keyword_relation(Judgement, Holes): this relation is worked out bottom-up."),
    ("relation", 7, "relation(Judgement, Symbol, Inputs, InputForms, Outputs, Keys, Direction)"),
    ("rule_for", 3, "rule_for(Judgement, Name, Premises): the rule of that Name proves Judgement."),
    ("rule_number", 2, "rule_number(Name, Number): of two proofs that weigh the same, the lower wins."),
)
STANDALONE = (
    ("brackets", 3, "brackets(Form, Inner, Fidelity): an Inner may stand in parentheses for a Form."),
    ("continues_with", 2, "continues_with(Form, Starts): the parser may take these into a finished Form."),
    ("form_operator", 2, "form_operator(Form, Operator): the Operator tells where white space is skipped."),
    ("groups_left", 1, "groups_left(Tree): this choice could stand at both of its own ends."),
    ("growth_group", 2, "growth_group(Rule, Rules): these left-recursive forms grow together, in order."),
    ("hugs next", 1, "'hugs next'(Token): it needs no space after it."),
    ("hugs previous", 1, "'hugs previous'(Token): it needs no space before it."),
    ("judgement", 3, "judgement(Symbol, Judgement, Forms): the predicate of a relation, and its arguments."),
    ("layout", 4, "layout(Tree, Form, Operator, Parts): how Tree is written; a subtree is Child:Form."),
    ("literal", 1, "literal(Text): a keyword of the grammar."),
    ("mentions", 2, "mentions(Form, Character): a keyword in or below Form has this Character."),
    ("recurs_left", 1, "recurs_left(Form): Form is left-recursive."),
    ("rule_names", 2, "rule_names(Symbol, Names): the rules that are tried for a relation."),
    ("signature", 3, "signature(Call, Forms, Count): the forms of a function, and how many clauses it has."),
    ("token_form", 2, "token_form(Token, Form): a builtin or $ form, whose tree holds its text."),
    ("uses_names", 0, "The grammar uses Name, so a keyword ends at a word boundary."),
    ("verbatim_via", 2, "verbatim_via(Form, Inner): a Form may be the //= form Inner."),
    ("left_recursion", 4, ""),
    ("seed_alias", 4, ""),
    ("syntax", 4, ""),
)
