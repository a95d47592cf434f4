"""Mend their code by experiment, to tell which variable is which step and which statements are wrong in themselves.

A variable that is wrong spoils all that is worked out from it. So it is given, in a `replay` of their statements, the
values of each of our `pieces` that it resembles. If later operations of theirs then give pieces of ours, that is what
it was meant to be, and it is left mended. In the end, a statement that is still wrong on mended inputs is at fault,
and one that has come right is cleared, however many faults there are and however its formula is arranged.

A `trial` judges their variables under one set of mends, `offers` says what each could be, and `search` chooses.
`faults` is what the rest of the diagnosis reads. None of this applies to a table or a program, whose formulas we
do not see.
"""
