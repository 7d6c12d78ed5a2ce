"""The methods by name."""

from parallel_roster.solver.guided.team import Guided
from parallel_roster.solver.paper.descent import Descent
from parallel_roster.solver.paper.genetic import Genetic
from parallel_roster.solver.team import Team

TEAM_TYPES: dict[str, type[Team]] = {"guided": Guided, "descent": Descent, "genetic": Genetic}
