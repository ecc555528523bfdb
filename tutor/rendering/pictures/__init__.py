"""Figures for the page: each is laid out once as `shapes`, which are then written as SVG, Typst or TikZ."""
