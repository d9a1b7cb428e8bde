"""One module for each kind of job, found by listing this folder.

A module defines ``cases(options)``, which yields a `Case` for each row of its tables. That must
be cheap: inputs are made only when a case's ``contenders`` is called.
"""
