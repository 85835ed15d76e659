"""From a chart to SVG. Import this late: matplotlib takes most of a second to load."""
