# What urdb doctor runs.
number = Process.pid
puts number
