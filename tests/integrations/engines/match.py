"""Reads [patterns, texts] as JSON, and prints a 1 or a 0 for each pattern on each text."""

import json
import re
import sys
import warnings

# Python only warns of a class that a later version will read another way.
warnings.simplefilter("error")
patterns, texts = json.load(sys.stdin.buffer)
for pattern in map(re.compile, patterns):
    print(*(int(bool(pattern.search(text))) for text in texts), sep="", end="")
