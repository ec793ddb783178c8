-- Lua has no sockets, so its child sends the request.
local folder, port = ...
local seen = {os.time(), math.random(1 << 40), os.tmpname()}
os.remove(seen[3])
print("input: " .. io.read())
local config = assert(io.open(folder .. "/config"))
seen[#seen + 1] = config:read("a")
config:close()
print("config: " .. seen[#seen])
local written = assert(io.open(folder .. "/written", "a"))
written:write("once\n")
written:close()
local script = "cd '%s'; echo child >> children; exec 3<>/dev/tcp/127.0.0.1/%d; echo request >&3; echo $$; head -c1 <&3"
local child = assert(io.popen("bash -c \"" .. script:format(folder, port):gsub("%$", "\\$") .. "\""))
seen[#seen + 1] = child:read("a")
child:close()
print("status: " .. select(3, os.execute("exit 3")))
io.stderr:write("done\n") -- @done
