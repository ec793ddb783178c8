$state = 1 # @first
$phase = 0

def mix(n)
  $state = (($state * 31) + n) % 1_000_003 # @first
  ((1..40_000).to_a.sum % 2) + n
end

def fib(n)
  return mix(n) if n < 2 # @first

  fib(n - 1) + fib(n - 2)
end

def double(n)
  2 * n # @first
end

def count_down(n)
  while n.positive? # @first
    n -= 1
    $state += 1
  end
  n
end

def squares(n)
  i = 0 # @first
  while i < n
    yield mix(i * i)
    i += 1
  end
end

def fail_at(n)
  raise ArgumentError, 'deep' if n.zero? # @first

  begin
    fail_at(n - 1)
  ensure
    mix(n)
  end
end

def main
  total = 0 # @first
  double(1).upto(4) do |i|
    total += mix(double(i)) # @loop
  end
  $phase = 1
  total += fib(4)
  total += count_down(2) + double(1) + double(2) + count_down(1)
  ordered = [3, 1, 2].sort_by do |n|
    -mix(n) # @loop
  end
  $phase = 2
  squares(3) do |square|
    total += square # @first
  end
  begin
    fail_at(2)
  rescue ArgumentError
    total += mix(ordered[0])
  end
  puts "#{total} #{$state}"
end

main
