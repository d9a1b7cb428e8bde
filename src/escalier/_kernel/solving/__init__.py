"""The inner loops of linear algebra in a quotient ring."""
