"""Work for other processes, which import it by name."""

import os
import random
import time
from pathlib import Path


def draw(seed):
    return [seed, random.Random(seed).random()]


def gated_draw(folder, seed):
    """Leave a trace. From seed 10 on, wait for the test to open the gate."""
    Path(folder, f"started-{seed}-{os.getpid()}").touch()
    while seed >= 10 and not Path(folder, "gate").exists():
        time.sleep(0.01)
    return draw(seed)


def die(seed):
    os._exit(1)


def started(folder):
    """The seed and the process of each task that has begun."""
    return [tuple(map(int, file.name.split("-")[1:])) for file in Path(folder).glob("started-*")]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
