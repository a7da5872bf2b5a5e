"""What a notebook shows: the `%%answer` magic, the stepper, pictures and endless practice."""

from unifykit.widgets.sheets import open_sheet

__all__ = ["open_sheet"]
