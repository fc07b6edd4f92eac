"""Work for the tests' workers, apart so that they start without the engine."""

import os
import time

from venueplanner.core.progress import compiling


class Log:
    def __init__(self):
        self.results, self.failures, self.notes = {}, {}, []
        self.finished, self.failed = self.results.__setitem__, self.failures.__setitem__
        self.note = self.notes.append

    def tick(self):
        pass


def raise_on(bad, task, progress):
    if task == bad:
        raise ValueError(task)
    return task**2


def die_on(bad, task, progress):
    if task in bad:
        os._exit(1)
    return task**2


def sleep(task, progress):
    time.sleep(3600)


def reply_at_length(task, progress):
    return bytes(20_000_000)


def compile_a_while(task, progress):
    compiling.set()
    time.sleep(1)
