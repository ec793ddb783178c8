"""Runs CPython's own tests of mmap."""

import io
import os
import sys
import tempfile
import unittest

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    tests = unittest.defaultTestLoader.loadTestsFromName("test.test_mmap")
    result = unittest.TextTestRunner(io.StringIO()).run(tests)
sys.exit(not result.wasSuccessful())
