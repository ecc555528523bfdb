"""The browser's face: one page, one protocol, and two ways to carry it."""
