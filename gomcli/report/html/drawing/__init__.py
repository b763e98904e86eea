"""Plotly figures from plain series: colours, traces and the shapes of plot."""
