# It prints the prompt and then reads, as the debugger does. Its argument chooses an ending.
print '(byebug) '
line = $stdin.gets.chomp # @ask
cart = { 'items' => [line, 2], 'long' => (1..500).to_a }
turns = 0 # @ready
puts "got #{line}"
puts 'has napped' if ARGV[0] == 'nap' && sleep(0.3)
while %w[spin nap].include?(ARGV[0])
  turns += 1 # @spin
  sleep 0.002
end
raise ArgumentError, cart['items'][0] if ARGV[0] == 'fail' # @fail

exit 3 + turns
