"""Marking: a pure function of an exercise and the text of an answer."""
