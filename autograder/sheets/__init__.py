"""From a Markdown sheet or lesson to a notebook."""
