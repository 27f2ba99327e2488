"""Times the calls on each side of the limits, each in a shell of its own under a 2 GiB cap.

    limits.py EXTENSION [WORD]...
"""

import os
import resource
import subprocess
import sys
from pathlib import Path
from runpy import run_path

ADDRESS_SPACE = 2 << 30


def cap_address_space() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))


def measure(extension: str, query: str) -> tuple[float, float, str]:
    """CPU seconds, peak MiB and the start of the output. Building the arguments is included."""
    program = os.environ.get("SQLITE3", "sqlite3")
    command = [program, "-cmd", f".load {extension}", ":memory:", query]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace", preexec_fn=cap_address_space) as shell:
        assert shell.stdout
        output = shell.stdout.read().strip().removeprefix("Error: stepping, ")
        _, _, usage = os.wait4(shell.pid, 0)
    peak = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return usage.ru_utime + usage.ru_stime, peak, output[:60]


def main() -> None:
    extension, *words = sys.argv[1:]
    cases = run_path(str(Path(__file__).parents[1] / "contracts" / "limit_cases.py"))
    refused = [expression for expression, _ in cases["REFUSED"]] + cases["SLOWLY_REFUSED"]
    expressions = [f"length({expression})" for expression in refused]
    for expression in expressions + cases["QUICKLY_ACCEPTED"] + cases["SLOWLY_ACCEPTED"]:
        if any(word in expression for word in words or [""]):
            seconds, peak, output = measure(extension, f"SELECT {expression}")
            print(f"{seconds:6.2f} s {peak:5.0f} MiB  {expression[:70]:70}  {output}", flush=True)


if __name__ == "__main__":
    main()
