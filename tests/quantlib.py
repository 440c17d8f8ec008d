"""QuantLib, the independent reference. Its SWIG layer warns on import, which is fatal to it."""

import warnings

with warnings.catch_warnings():
    warnings.simplefilter("ignore", DeprecationWarning)
    import QuantLib as ql  # noqa: N813


def ql_date(day):
    return ql.Date(day.day, day.month, day.year)
