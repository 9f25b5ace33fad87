% Right: Y = 300000, or unknown at a limit.
again.
again :- again.
?- aggregate_all(count, limit(300000, again), Y).
