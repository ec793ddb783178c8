-- luacheck: globals state phase
state = 1 -- @first
phase = 0

local function mix(n)
  state = (state * 31 + n) % 100003 -- @first
  return n + 1
end

local function factorial(n)
  state = state + n -- @first
  if n <= 1 then
    return 1
  end
  local below = factorial(n - 1)
  state = state + below
  return n * below
end

local function drain(n)
  while n > 0 do -- @loop
    state = state + 2 * n
    n = n - 1
  end
end

local function counter(n)
  local total = n -- @first
  return function(by)
    total = total + by -- @first
    state = state + total
    return total
  end
end

local function letter(text)
  local n = text:byte() -- @first
  state = state + n
  return string.char(n - 32)
end

local function risky(n)
  state = state + 7 -- @first
  if n > 1 then
    error("too big")
  end
  state = state + 11
end

phase = 1
for n = 1, 4 do
  state = state + n
  mix(n)
end
local pair = mix(5) + mix(6)
phase = 2
local product = factorial(5)
drain(3)
phase = 3
local add = counter(10)
state = state + 13
local sum = add(1) + add(2)
local word = string.gsub("lua", "%a", letter)
phase = 4
for n = 1, 2 do
  local ok = pcall(risky, n)
  state = state + (ok and 17 or 19)
end
phase = 5
state = state + pair + product + sum
print(word .. " " .. state)
