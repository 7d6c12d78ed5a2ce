"""Made-up inputs that once got a wrong answer, a poor one or a needless refusal."""

from pathlib import Path

CASES = Path(__file__).parent
