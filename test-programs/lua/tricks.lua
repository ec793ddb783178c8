-- It prints the prompt and then reads, as the debugger does. Its argument chooses an ending.
io.write("(urdb-lua) ")
local line = io.read() -- @ask
local cart = {items = {line, 2}, long = {("\1"):rep(499):gsub("$", "\2"):byte(1, -1)}}
local turns = 0 -- @ready
print("got " .. line)
if arg[1] == "fail" then
  error(cart.items[1]) -- @fail
end
os.exit(3 + turns)
