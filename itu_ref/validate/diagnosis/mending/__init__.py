"""Mend their code by experiment, to tell which variable is which step and which statements are wrong in themselves.

A variable that is wrong spoils all that is worked out from it. So it is given, in a `replay` of their statements, the
values of each of our `pieces` that it resembles. If later operations of theirs then give pieces of ours, that is what
it was meant to be. The faults are the fewest and likeliest mends under which everything else is right. A statement
that comes right on mended inputs is cleared, however many faults there are and however its formula is arranged.

`choices` and `mends` give the ways to take one variable, and `beam` finds the way to take them all that `costs` least.
`aligning` does that on ordinary links, `corners` then in all cases, and `pruning` takes back what is not needed.
`faults` is what the rest of the diagnosis reads. None of this applies to a table or a program, whose formulas we
do not see.
"""
