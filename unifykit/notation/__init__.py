"""How each course writes things: reading text, writing it, and messages."""
