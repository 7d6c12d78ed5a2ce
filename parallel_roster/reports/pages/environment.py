"""The pages' templates, in which users' text stays text."""

from jinja2 import Environment, PackageLoader, StrictUndefined


def page_templates() -> Environment:
    """A new set, to which a page may add its filters."""
    return Environment(
        loader=PackageLoader("parallel_roster.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
