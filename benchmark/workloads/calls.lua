local function mix(total, index)
  return (total * 31 + index) % 1000003 -- @hot
end

local function run(count)
  local total = 0 -- @begin
  for index = 1, count do
    total = mix(total, index)
  end
  return total -- @end
end

local function unused()
  return 0 -- @cold
end

return run(tonumber(arg[1])), unused
