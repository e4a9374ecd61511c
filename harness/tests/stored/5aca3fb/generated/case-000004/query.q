EF true and deadlock
