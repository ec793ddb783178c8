-- Prints the stops of a program as Lua's own line hook sees them: lua5.4 ask_hook.lua PROGRAM
local path = assert(arg[1], "usage: lua5.4 ask_hook.lua PROGRAM")
local program = assert(loadfile(path))

debug.sethook(function(_, line)
  if debug.getinfo(2, "S").source == "@" .. path then
    local state = rawget(_G, "state")
    print(("stop %d %s"):format(line, state == nil and "-" or state))
  end
end, "l")
program()
debug.sethook()
