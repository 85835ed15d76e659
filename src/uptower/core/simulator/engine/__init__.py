"""The discrete-event kernel that plays one replication of a farm under one policy.

Read `loop` first. Parts fail (`ageing`, `visits`), and work is chosen (`choice`) and becomes a task
(`tasks`). A task may be blocked (`spares`, `timers`), and then waits (`queues`) until `dispatch`
finds it a unit (`vehicles`, `charters`) and a window (`access`). People do it on site (`teams`) or
in port (`towing`), and it takes effect (`finishing`). `production`, `money` and `books` count.
`tables` describes all that these steps read and write. Time is in hours from 1 January of the first
year.
"""
