def mix(total, index)
  ((total * 31) + index) % 1_000_003 # @hot
end

def run(count)
  total = 0 # @begin
  count.times do |index|
    total = mix(total, index)
  end
  total # @end
end

def unused
  0 # @cold
end

run(ARGV[0].to_i)
