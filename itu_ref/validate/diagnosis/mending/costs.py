"""What each way of taking a variable costs, and what being right earns.

These have no unit, and only their ratios matter. They were set by trying them on public code and on code written for
the purpose. The measure is a variable that is left in doubt.
"""

# A variable that is no piece of ours, and is not mended:
IN_DOUBT = 1.0
FOREIGN_NUMBERS = 0.5  # more, if its line has numbers that the method lacks
OUR_NUMBERS = 0.7  # more, if it has several of the method's, or integrates
MADE_OF_STEPS = 0.6  # more, if it is made straight from our steps, which seldom gives anything but a piece
LEFT_UNKNOWN = 0.2  # more, if a mend before it has left its values unknown
MISNAMED = 1.5  # more, if it has the very name of a step
NEAR_MISS = 2.0  # for a constant that is nearly one of ours

# A mend, by the likeness of the variable and the piece. A step with one slip in it has a likeness of about 3.
LIKENESSES, MENDS = (0.5, 2, 3.2, 4, 6.5), (5.0, 2.8, 1.0, 0.55, 0.1)
PROPOSED = 1.2  # about the most, if it is known to put a later statement right
ANOTHER_UNIT = 1.8  # for a step that is right but for its unit
OF_A_PIECE = 2.2  # more, where the variable is a piece already and the fault may be in its use
OF_A_MISNAMED_PIECE, OF_A_COPY = 1.0, 0.4  # in place of that, if its name says otherwise or it only copies one
TO_A_PART = 0.6  # more, since parts are many and one of them will look alike by chance
AGAINST_ITS_NAME = 3.0  # more, if it is named for another step
BACKWARDS = 1.5  # more, for a piece that comes before what the variable is worked out from
AGAIN = 3.0  # more, for the step that its input was mended to
HELD_TWICE = 1.5  # more, if an unrelated variable holds that step too

# Rewards. An operation on one variable shows little, as many a piece's square is a piece too.
A_STEP, A_PART = 1.2, 0.3
IN_PROPORTION = 0.8  # for being right but for a factor
OPERATION_ON_SEVERAL, OPERATION_ON_ONE, ALL_OPERATIONS = 0.35, 0.1, 2.5
OUR_FORMULA = 0.7  # the least share of that for its operations, if a statement has the numbers of its step
