"""From a draft to a matrix: split it into components, sort their columns, and link the panels."""
