"""What the tests of LaTeX, SVG and HTML share: their tools, and a spec full of awkward text."""

import os
import shutil

import pytest

LONG = r"(\f:Int->Int. (\x:Int. If True Then f (f (f x)) + 1 + 2 + 3 + 4 + 5 Else 0)) (\y:Int. y + y + 1) 41"
ILL_TYPED = r"(\x:Int. If True Then 1 + x Else x + True) 4"
AWKWARD = r"""
 50% of $x_1$ & <b>\more</b>
*****************************

 Syntax
========

my_τ ::= "[]" | "\\" my_τ | "%" my_τ "_" | "{#~^&$}" | "</script><i>" | "☃é𝔹" | "--" | "\n" | String

 Syntax Style
==============

my_τ.0 -> "</style>\\end"
String -> "constant"

 Functions
===========

same_as : my_τ -> my_τ
same_as(τ_in) = τ_in

 Relations
===========

(⇓%) : my_τ (in), my_τ (out)    Pronounced as "[100% \\sure]"
(~>) : my_τ (in), my_τ (out)

 Rules
=======

 T1 ⇓% T1'
-------------------------------- [E_1, 5% & <i>]
 "\\" T1 ⇓% "%" same_as(T1') "_"

----------------- [E1]
 "[]" ⇓% "{#~^&$}"

------------------------ [E-1]
 "☃é𝔹" ⇓% "</script><i>"

 s:String
---------- [Text]
 s ⇓% s

----------- [Left]
 x ~> "[]"

----------- [Right]
 x ~> "--"
"""
COUNTDOWN = """
 Syntax
========

n ::= Number

 Relations
===========

(↓) : n (in), n (out)

 Rules
=======

------- [Zero]
 0 ↓ 0

 1 = !less(0, k)    !min(k, 1) ↓ r
--------------------------------- [Down]
 k ↓ r
"""


def tool(name):
    """The path of a program. Without it a test is skipped, unless all tools are required."""
    if path := shutil.which(name):
        return path
    is_required = os.environ.get("ALGT_LOGIC_REQUIRE_TOOLS") == "1"
    return (pytest.fail if is_required else pytest.skip)(f"{name} is not installed")
