# The signal of a child's end often comes between two of the calls that wait for it.
statuses = Array.new(40) { `true`.empty? && system('exit 3').then { Process.last_status.exitstatus } }
total = statuses.sum # @sum
puts total # @done
