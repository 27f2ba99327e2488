"""A generated source file is what its generator writes today."""

import unittest
from runpy import run_path

from support import ROOT


class Generated(unittest.TestCase):
    def test_strides(self):
        source = run_path(str(ROOT / "core/stored/make_strides.py"))["source"]()
        self.assertTrue(source == (ROOT / "core/stored/strides.c").read_text(),
                        "run: python3 core/stored/make_strides.py > core/stored/strides.c")
