"""Students choose their file names and answers, and a terminal obeys control characters."""


def printable(text: str, stand_in: str = " ") -> str:
    return "".join(each if each.isprintable() else stand_in for each in text)
