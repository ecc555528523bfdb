"""From typed text to numbers, intervals, columns and options, with no judgement of them."""
