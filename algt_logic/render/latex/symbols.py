"""What TeX calls the characters beyond ASCII. Only LaTeX itself and amssymb are needed for them."""

from __future__ import annotations

import re
import unicodedata

_TABLE = r"""
α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa λ\lambda
μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi
ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N}
Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}
→\rightarrow ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⟶\longrightarrow
⟵\longleftarrow ⟷\longleftrightarrow ⟹\Longrightarrow ⟸\Longleftarrow ⟺\Longleftrightarrow ↦\mapsto
⟼\longmapsto ↑\uparrow ↓\downarrow ⇑\Uparrow ⇓\Downarrow ↕\updownarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow
⇝\rightsquigarrow ↝\rightsquigarrow ↠\twoheadrightarrow ↣\rightarrowtail ↪\hookrightarrow ↩\hookleftarrow
⇀\rightharpoonup ⇉\rightrightarrows ⇛\Rrightarrow ⊸\multimap ↛\nrightarrow ⇏\nRightarrow
⊢\vdash ⊣\dashv ⊨\vDash ⊧\models ⊩\Vdash ⊬\nvdash ⊭\nvDash ⊤\top ⊥\bot
≤\leq ≥\geq ≠\neq ≡\equiv ≢\not\equiv ≈\approx ∼\sim ≁\nsim ≃\simeq ≅\cong ≐\doteq ≜\triangleq ≔{:}{=} ∷{:}{:}
≺\prec ≻\succ ≼\preccurlyeq ≽\succcurlyeq ⪯\preceq ⪰\succeq ≪\ll ≫\gg ≲\lesssim ≳\gtrsim ∝\propto ⋈\bowtie
∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊈\nsubseteq ⊏\sqsubset ⊐\sqsupset ⊑\sqsubseteq
⊒\sqsupseteq ∪\cup ∩\cap ⊎\uplus ⊔\sqcup ⊓\sqcap ∖\setminus ∅\emptyset
∧\wedge ∨\vee ¬\neg ∀\forall ∃\exists ∄\nexists ∞\infty ∂\partial ∇\nabla ∑\Sigma ∏\Pi √\surd
×\times ÷\div ±\pm ∓\mp −- ∗\ast ⋆\star ★\bigstar ∘\circ •\bullet ∙\bullet ·\cdot ⋅\cdot °{}^\circ
⊕\oplus ⊖\ominus ⊗\otimes ⊙\odot ⊞\boxplus ⊠\boxtimes †\dagger ‡\ddagger ∣\mid ∥\parallel ‖\Vert
◁\lhd ▷\rhd ⊲\lhd ⊳\rhd ⊴\unlhd ⊵\unrhd ▶\blacktriangleright ◀\blacktriangleleft △\triangle ▽\triangledown
□\square ■\blacksquare ◇\Diamond ◊\lozenge ⋄\diamond ○\bigcirc ●\bullet ♯\sharp ♭\flat ♮\natural
♠\spadesuit ♣\clubsuit ♡\heartsuit ♢\diamondsuit ✓\checkmark ✔\checkmark ✗\times ✘\times
⟨\langle ⟩\rangle 〈\langle 〉\rangle ⟪\langle\!\langle ⟫\rangle\!\rangle ⟦[\![ ⟧]\!] ⌈\lceil ⌉\rceil ⌊\lfloor
⌋\rfloor ⌜\ulcorner ⌝\urcorner «\ll »\gg ‹\langle ›\rangle ⦅(\!| ⦆|\!)
⋎\curlyvee ⋏\curlywedge ⊻\veebar ⋉\ltimes ⋊\rtimes ⊊\subsetneq ≮\nless ≰\nleq ⇄\rightleftarrows ∴\therefore
…\ldots ⋯\cdots ⋮\vdots ′{}' ″{}'' ℓ\ell ℘\wp ℵ\aleph ℏ\hbar §\S ¶\P
"""
_MATH = {entry[0]: entry[1:] for entry in _TABLE.split()}
_TEXT = {"ß": r"\ss", "æ": r"\ae", "Æ": r"\AE", "œ": r"\oe", "Œ": r"\OE", "ø": r"\o", "Ø": r"\O"}
_TEXT |= {
    "–": r"\textrm{--}",
    "—": r"\textrm{---}",
    "‘": "`",
    "’": "'",
    "“": r"\textrm{``}",
    "”": r"\textrm{''}",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030a\u030c\u0327", "`'^~=u\"rvc", strict=True)
)
_ALPHABETS = {"DOUBLE-STRUCK": "mathbb", "SCRIPT": "mathcal", "FRAKTUR": "mathfrak", "BOLD": "mathbf"}


def math_symbol(character: str) -> str | None:
    if character in _MATH:
        return _MATH[character]
    kind, plain = (
        unicodedata.decomposition(character).partition(" ")[0],
        unicodedata.normalize("NFKC", character),
    )
    inner = plain if re.fullmatch(r"[A-Za-z0-9+=()]", plain) else _MATH.get(plain)
    if inner and kind in ("<sub>", "<super>"):
        return f"{{}}{'_' if kind == '<sub>' else '^'}{{{inner}}}"
    if kind == "<font>" and re.fullmatch("[A-Z]", plain):
        name = unicodedata.name(character)
        return next((rf"\{macro}{{{plain}}}" for word, macro in _ALPHABETS.items() if word in name), None)
    return None


def text_symbol(character: str) -> str:
    """For text mode. A character that TeX has no name for shows as its code in a frame."""
    if symbol := math_symbol(character):
        return rf"\ensuremath{{{symbol}}}"
    if character in _TEXT:
        return f"{{{_TEXT[character]}}}"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return rf"\algtunknown{{{ord(character):04X}}}"
