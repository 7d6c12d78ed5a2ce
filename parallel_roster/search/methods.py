"""The methods by name. Each is imported only when asked for."""

from parallel_roster.search.team import Team


def team_type(method: str) -> type[Team]:
    from parallel_roster.search.guided import Guided

    return Guided
