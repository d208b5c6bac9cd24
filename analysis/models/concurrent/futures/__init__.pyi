# Pools. What a task raises leaves where its result is asked for.

from concurrent.futures._base import CancelledError, Executor, Future, TimeoutError, as_completed, wait

class ThreadPoolExecutor(Executor): ...

class ProcessPoolExecutor(Executor): ...
