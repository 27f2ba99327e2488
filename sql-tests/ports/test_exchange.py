"""Each platform exchanges a database with the ordinary build."""

import functools
import unittest

from exchange import Exchange
from platforms import RUNNABLE, for_each, run_shell


@for_each(RUNNABLE)
class Ports(Exchange, unittest.TestCase):
    def on_written_there_and_read_here(self, platform):
        self.check_written_there_and_read_here(functools.partial(run_shell, platform))

    def on_written_here_and_read_there(self, platform):
        self.check_written_here_and_read_there(functools.partial(run_shell, platform))
