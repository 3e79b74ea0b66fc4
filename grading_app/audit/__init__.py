"""Holding the database and the stored files to what the log says was done. Nothing here changes anything.

Each part replays the lines about a thing to learn what it should hold. What no line says is not checked, so that the
lines of an earlier version, which say less, raise no alarm.
"""
