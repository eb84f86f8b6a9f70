"""Does a graph admit a fair connected allocation under every valuation of a class?"""

from fairconn.research.explore.answer import Exploration, Verdict, explore

__all__ = ["Exploration", "Verdict", "explore"]
