"""Pictures, with Matplotlib: install the extra ``escalier[plot]``.

Each function draws ``on`` the given axes or figure, or on a new figure, and returns the axes.
"""

from escalier.plot.canvas import save
from escalier.plot.designs import design
from escalier.plot.staircases import staircase
from escalier.plot.zeros import curves, roots

__all__ = ["curves", "design", "roots", "save", "staircase"]
