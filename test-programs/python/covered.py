"""Measures its own coverage, and prints the lines."""
import coverage


def work(n):
    total = 0
    for i in range(n):
        total += i  # @adds
    return total if n else None


measure = coverage.Coverage(data_file=None, include=[__file__])
measure.start()
work(3)
measure.stop()
print(sorted(measure.get_data().lines(__file__)))
