"""The methods by name."""

from parallel_roster.search.descent import Descent
from parallel_roster.search.genetic import Genetic
from parallel_roster.search.guided import Guided
from parallel_roster.search.team import Team

TEAM_TYPES: dict[str, type[Team]] = {"guided": Guided, "descent": Descent, "genetic": Genetic}
