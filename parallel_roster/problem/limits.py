"""The largest input that is accepted. Below these, no sum overflows 64 bits."""

MAX_FILE_BYTES = 64 * 2**20
MAX_UNPACKED_BYTES = 128 * 2**20  # of an xlsx file
MAX_XML_ELEMENTS = 4_000_000
MAX_TABLE_ROWS = 2**20
MAX_TABLE_CELLS = 10_000_000
MAX_NAME_LENGTH = 200
MAX_DAYS = 5_000
MAX_EMPLOYEES = 10_000
MAX_SHIFTS = 250
MAX_COMBINATIONS = 100  # of shifts on one day; they count among MAX_SHIFTS too
MAX_DUTIES = 4  # in one combination
MAX_RATE = 500_000  # an hour
MAX_CELLS = 100_000_000  # employees x days x shifts; a rank holds about 32 bytes for each
MAX_REQUESTS = 5_000_000
MAX_SHIFT_MINUTES = 7 * 24 * 60
MAX_REQUIRED = 10_000
MAX_WEIGHT = 10**8  # also for all the requests on one cell together
MAX_NUMBER = 10**12  # any other number, such as a huge cap that stands for "no limit"
MAX_PATTERN_DAYS = 62
MAX_ROTA_DAYS = 366  # of one that repeats
MAX_PATTERNS = 1_000  # of one rule
MAX_SELECTED = 5_000_000  # the people of all rules together
MAX_RULE_DAYS = 50_000_000  # rules on rows x their people x days
MAX_SPANS = 5_000_000  # the weeks, windows and periods of all totals x their people
MAX_SPAN_DAYS = 200_000_000  # the days in those spans
MAX_LINE_TERMS = 50_000_000  # lines between people x their people x their days
MAX_SCORE = 2**61 - 1  # of the worst roster, with HARD_PENALTY for its shortfall
MAX_STATES = 5_000  # on one day, of the automata of one employee's rules together
MAX_NODES = 500_000  # the same, over all days
MAX_COUNTER_BYTES = 2 * 2**30  # on each rank: 32 for each employee, day, and total open on that day

# Not a limit: it stands for the weight of a hard rule between people, above any soft one's.
HARD_PENALTY = 10**12
