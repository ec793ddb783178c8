# The processor time that it has used is not logged, so running it again gives another.
used = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :nanosecond)
File.write(ARGV[0], used) if ARGV[0]
steady = 1 # @before
puts steady # @done
puts used.class # @last
