from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection


def at_once(function, times):
    """The results of that many calls, started together, each in a thread with a connection of its own."""
    start = Barrier(times)

    def call(_):
        start.wait()
        try:
            return function()
        finally:
            connection.close()

    with ThreadPoolExecutor(times) as pool:
        return list(pool.map(call, range(times)))
