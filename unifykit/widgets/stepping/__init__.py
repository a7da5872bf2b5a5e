"""The stepper. It knows no rule: whatever it allows or explains comes from a `Calculus`."""
