import asyncio
from concurrent.futures import ProcessPoolExecutor

import anyio
import click
from flask import abort, request
from tenacity import Retrying, retry, retry_if_exception_type, stop_after_attempt

from .errors import Refused, Stale


def work(number=0):
    raise Refused


async def job():
    raise Stale


# shows: RetryError
@retry(stop=stop_after_attempt(2))
def retried():
    work()


# shows: Refused
@retry(stop=stop_after_attempt(2), reraise=True)
def raised_again():
    work()


# shows:
@retry
def retried_for_ever():
    work()


# shows: Refused, RetryError
@retry(stop=stop_after_attempt(2), retry=retry_if_exception_type((Stale, KeyError)))
async def partly_retried(flag: bool):
    return await job() if flag else work()


# shows: RetryError
def retried_in_a_loop():
    for attempt in Retrying(stop=stop_after_attempt(2)):
        with attempt:
            work()


# shows: ExceptionGroup
async def grouped():
    async with anyio.create_task_group() as group:
        group.start_soon(job)


# shows: Refused, TimeoutError
async def timed():
    with anyio.fail_after(1):
        await anyio.to_thread.run_sync(work)


# shows: Refused
async def in_an_executor():
    await asyncio.get_running_loop().run_in_executor(None, work)


# shows:
async def gathered():
    return await asyncio.gather(job(), return_exceptions=True)


# shows: BrokenProcessPool, Refused, TimeoutError
def mapped():
    with ProcessPoolExecutor() as pool:
        return list(pool.map(work, [1], timeout=1))


# shows: Forbidden, NotFound
def aborted(exists: bool):
    abort(403) if exists else abort(404)


# shows: HTTPException
def aborted_with_any_code(code: int):
    abort(code)


# shows:
def lenient():
    return request.get_json(silent=True), request.args.get("page", type=int)


# shows: Refused, SystemExit
@click.command()
@click.option("--force")
def command(force):
    click.confirm("Go on?", abort=True)
    work()
