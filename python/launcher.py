#!/usr/bin/env python
"""The `carillon` command of a wheel. It becomes the program, which lies inside the package."""
import importlib.util
import os
import signal
import sys

# Importing the package would start NumPy, which takes longer than many a run.
package = importlib.util.find_spec("carillon")
if package is None or package.origin is None:
    sys.exit("carillon: error: the package carillon is missing; install it again")
program = os.path.join(os.path.dirname(package.origin), "bin", "carillon")
# Python ignores these two, and the program would inherit that.
for number in (signal.SIGPIPE, signal.SIGXFSZ):
    signal.signal(number, signal.SIG_DFL)
os.execv(program, [program, *sys.argv[1:]])
