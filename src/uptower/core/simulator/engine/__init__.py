"""The discrete-event kernel that plays one replication of a farm under one policy.

Read `loop` first. Parts fail (`ageing`, `visits`), work is chosen (`choice`) and waits (`queues`),
teams are sent (`dispatch`) on `vehicles` when shift and weather allow (`access`), and do the work
(`teams`). `tables` describes all that these steps read and write. Time is in hours from 1 January
of the first year.
"""
