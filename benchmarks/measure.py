"""Runs a command, and prints its exit status, its seconds and its peak megabytes.

Linux starts a child's peak at its parent's size, so the parent must be as small as this.
"""

import resource
import subprocess
import sys
import time

start = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
seconds = time.perf_counter() - start
kilobytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print([done.returncode, seconds, kilobytes * 1024 / 1e6])
