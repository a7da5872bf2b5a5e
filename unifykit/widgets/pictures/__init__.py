"""Trees, graphs and plots, drawn as SVG."""
