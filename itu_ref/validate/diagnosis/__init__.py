"""Why a submission differs: the usual slips first, then edits of the formulas, and failing those the fault's place."""
