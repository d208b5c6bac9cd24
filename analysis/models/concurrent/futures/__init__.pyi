# Pools. What a task raises leaves where its result is asked for.

from concurrent.futures._base import CancelledError, Executor, Future, TimeoutError, as_completed, wait
from concurrent.futures.process import BrokenProcessPool

class ThreadPoolExecutor(Executor): ...

class ProcessPoolExecutor(Executor):
    def _fail(self) -> None:
        if ...: raise BrokenProcessPool  # concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("fork")).submit(os._exit, 1).result()
