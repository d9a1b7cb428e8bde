"""Interruption, limits, progress and threads for one computation."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

from escalier._kernel.memory cimport check_ceiling

import sys
from contextvars import ContextVar, copy_context
from time import monotonic

from escalier.errors import TimeLimitError
from escalier.settings import current

cdef double CHECK_INTERVAL = 0.03
cdef double WORKER_INTERVAL = 0.003
cdef double PROGRESS_DELAY = 1.5
cdef object in_worker = ContextVar("escalier.in_worker", default=False)
# The controls of the parallel jobs that this thread has a share in. Work inside them has its own.
cdef object jobs = ContextVar("escalier.jobs", default=())


class Cancelled(Exception):
    """Stops the other threads of a parallel job once one has failed. It never leaves the job."""


def checkpoint():
    """Raise if a limit of the current settings is reached. For long loops in Python."""
    check_limits(current())


cdef int check_limits(settings) except -1:
    for job in jobs.get():
        if (<Control>job).cancelled:
            raise Cancelled
    if monotonic() > settings.deadline:
        raise TimeLimitError(
            f"no answer within the time limit of {settings.timeout:g} s; "
            "raise `timeout` or try a smaller system"
        )
    return check_ceiling(0)


@cython.final
cdef class Control:
    """The link between a running kernel and the current settings.

    With a `task`, and used in a ``with`` block, it shows progress under that name.
    """

    def __cinit__(self, task=None):
        self.settings = current()
        self.threads = self.settings.thread_count
        self.task = task
        self.status = ""
        self.started = clock()
        self.next_check = self.started + CHECK_INTERVAL
        if self.settings.timeout is not None or self.settings.memory is not None:
            check_limits(self.settings)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        if self.display is not None:
            self.display.close()
        self.task = self.display = None

    def report(self, status):
        """Say how far the task has come, and raise at Ctrl-C or a limit."""
        self.status = status
        self.poll()

    cdef int check(self) except -1 with gil:
        if self.cancelled:
            raise Cancelled
        # Only the calling thread sees Ctrl-C, so the others must not keep taking its turn.
        self.next_check = clock() + (WORKER_INTERVAL if in_worker.get() else CHECK_INTERVAL)
        PyErr_CheckSignals()
        check_limits(self.settings)
        if self.task is not None and clock() > self.started + PROGRESS_DELAY:
            self._show_progress()
        return 0

    def _show_progress(self):
        if self.display is None:
            task, self.task = self.task, None  # so that no other thread opens a second display
            wanted = self.settings.progress
            if not (sys.stderr and sys.stderr.isatty() if wanted is None else wanted):
                return
            from tqdm import tqdm

            self.display = tqdm(bar_format="{desc}", leave=False, file=sys.stderr,
                                ncols=79, nrows=24)  # some terminals report a size of 0
            self.task = task
        text = f"{self.task} [{clock() - self.started:.0f} s] {self.status}"
        if text != self.display.desc:
            self.display.set_description_str(text)

    def map(self, function, items, threads=None):
        """``[function(item) for item in items]``, spread over the threads or over so many."""
        items = list(items)
        results = [None] * len(items)
        pending = iter(range(len(items)))

        def work(worker):
            for index in pending:
                self.poll()
                results[index] = function(items[index])

        self._run_threads(work, min(threads or self.threads, len(items)))
        return results

    cdef int run(self, Job job, void* context, int workers) except -1 nogil:
        """Call `job` on `workers` threads at once. Starting one costs about 0.1 ms."""
        if workers <= 1:
            return job(context, 0)
        with gil:
            self._run_threads(bound_job(job, context), workers)
        return 0

    def _run_threads(self, work, int workers):
        if workers <= 1:
            return work(0)
        from _thread import allocate_lock, start_new_thread

        failures = []
        running = set()

        def guarded(worker, finished):
            try:
                work(worker)
            except BaseException as error:
                failures.append(error)
                self.cancelled = True
            finally:
                running.discard(finished)
                finished.release()

        outside = jobs.set((*jobs.get(), self))
        try:
            for worker in range(1, workers):
                finished = allocate_lock()
                finished.acquire()
                context = copy_context()
                context.run(in_worker.set, True)
                running.add(finished)
                try:
                    start_new_thread(context.run, (guarded, worker, finished))
                except (RuntimeError, MemoryError):  # no more threads: this one does that share
                    guarded(worker, finished)
            work(0)
        except BaseException as error:
            failures.append(error)
            self.cancelled = True
        jobs.reset(outside)
        # The workers use the caller's buffers, so not even Ctrl-C may leave before they have.
        while running:
            try:
                for finished in list(running):
                    finished.acquire(timeout=CHECK_INTERVAL)
            except BaseException as error:
                failures.append(error)
                self.cancelled = True
        if failures:
            self.cancelled = not any([not isinstance(f, Cancelled) for f in failures])
            try:
                raise min(failures, key=lambda failure: isinstance(failure, Cancelled))
            finally:
                failures.clear()  # or the traceback would keep its own frames alive


cdef object bound_job(Job job, void* context):
    def work(int worker):
        with nogil:
            job(context, worker)

    return work
