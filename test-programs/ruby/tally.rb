# Part of habits.rb.
class Tally
  attr_reader :sum

  def initialize
    @sum = 0
  end

  def add(number)
    @sum += number # @add
  end

  define_method(:add_twice) { |number| add(2 * number) }
end
