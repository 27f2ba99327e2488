"""A formula is no argument to draw at random beside numbers, so it has a module of its own."""

TESTED_ELSEWHERE = {"rat_eval": "test_formulas.py", "rat_check": "test_check_conduct.py",
                    "rat_guard": "test_check_guard.py"}
