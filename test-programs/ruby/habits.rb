require 'json'
require_relative 'tally'

tally = Tally.new
numbers = Enumerator.new { |out| 2.times { |i| out << i } }
tally.add(numbers.next)
tally.add_twice(numbers.next)
begin
  JSON.parse('{')
rescue JSON::ParserError
  tally.add(1)
end
byebug if respond_to?(:byebug, true) # rubocop:disable Lint/Debugger
puts tally.sum # @asked

def test_late
  puts 'late'
end

at_exit(&method(:test_late))
