"""A generated source file is what its generator writes today."""

import unittest
from runpy import run_path

from support import ROOT


class Generated(unittest.TestCase):
    def test_strides(self):
        source = run_path(str(ROOT / "core/small/make_strides.py"))["source"]()
        self.assertTrue(source == (ROOT / "core/small/strides.c").read_text(),
                        "run: python3 core/small/make_strides.py > core/small/strides.c")
