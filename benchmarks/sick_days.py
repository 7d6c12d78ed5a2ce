"""Gives each employee in turn two new days off, on which they were to work, and replans."""

import argparse
import random
import statistics

import parallel_roster as pr

CHANGE_PENALTY = 10
PLAN_SWEEPS = 2000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance")
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()

    instance, dice = pr.read(options.instance), random.Random(0)
    plan, results = pr.solve(instance, sweeps=PLAN_SWEEPS), []
    print(f"The plan costs {plan.cost}.")
    for name, row in plan.roster.items():
        day = dice.choice([day for day in range(instance.days - 1) if all(row[day : day + 2])])
        try:
            result = pr.solve(
                instance,
                start=plan.roster,
                pins={(name, day): None, (name, day + 1): None},
                change_penalty=CHANGE_PENALTY,
                time_limit=options.time_limit,
            )
        except pr.InfeasibleError as error:
            print(error)
            continue
        results.append(result)
        print(f"{name}, day {day}: {len(result.changes)} changes; {result}", flush=True)

    changes = [len(result.changes) for result in results]
    proven = [result.seconds for result in results if result.stop_reason == "optimal"]
    print(
        f"{len(results)} replans: median {statistics.median(changes):g} changes, most "
        f"{max(changes)}; {len(proven)} proved optimal, in {max(proven, default=0):.1f} s at most"
    )


if __name__ == "__main__":
    main()
