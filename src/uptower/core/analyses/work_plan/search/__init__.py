"""The compiled search for a plan. Start reading at `tables`, and then `timing`.

A move edits the plan (`editing`), the trips that it affects are timed again (`timing`), and the
change is priced (`costs`). It is then kept or taken back (`journal`).
"""
