"""Faugère's F4 over prime fields, and the replay of its matrices with other numbers."""
