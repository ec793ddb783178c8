-- A prompt for URDB. The interpreter runs the program itself, so its stack, arguments and status are the usual ones.
local terminal, mark, all_code = ...
-- The program may replace any global or method, so all that is needed later is taken now.
local globals, next, type, load, pcall, assert, rawget, rawequal = _G, next, type, load, pcall, assert, rawget, rawequal
local tostring, tonumber, setmetatable, getmetatable = tostring, tonumber, setmetatable, debug.getmetatable
local getinfo, sethook, traceback, exit = debug.getinfo, debug.sethook, debug.traceback, os.exit
local getlocal, setlocal, getupvalue, setupvalue = debug.getlocal, debug.setlocal, debug.getupvalue, debug.setupvalue
local char, byte, format, gsub, match = string.char, string.byte, string.format, string.gsub, string.match
local concat, sort, unpack, utf8_len, min, huge = table.concat, table.sort, table.unpack, utf8.len, math.min, math.huge
local main, wrap, whole, sub, gmatch = coroutine.running(), coroutine.wrap, math.tointeger, string.sub, string.gmatch
local pwd, input, output = assert(io.popen("pwd -P")), assert(io.open(terminal)), assert(io.open(terminal, "w"))
local read, write, folder, builtin = input.read, output.write, pwd:read(), {}
pwd:close()
output:setvbuf("no")
local breaks, frames, depths, height = {}, {}, {}, 0 -- depths[h] counts the user's frames among the outermost h
local steps, finish_depth, fresh, here, over, prompt, show = 1, 0, true

local function fact(...)
  local fields = {mark, ...}
  for i = 2, #fields do fields[i] = gsub(fields[i], "[\\\t\n]", {["\\"] = "\\\\", ["\t"] = "\\t", ["\n"] = "\\n"}) end
  write(output, concat(fields, "\t") .. "\n")
end
local function unhex(text) return (gsub(text, "..", function(pair) return char(tonumber(pair, 16)) end)) end
-- The absolute path of a chunk's source, or false if it is not the user's code.
local files = setmetatable({}, {__index = function(known, source)
  if sub(source, 1, 1) ~= "@" or source == getinfo(1, "S").source then return false end
  local parts, path = {}, match(source, "^@(/.*)") or folder .. "/" .. sub(source, 2)
  for part in gmatch(path, "[^/]+") do
    if part == ".." then parts[#parts] = nil elseif part ~= "." then parts[#parts + 1] = part end
  end
  known[source] = (all_code == 1 or parts[1] ~= "usr") and "/" .. concat(parts, "/")
  return known[source]
end})
local function place(depth, info, ...)
  local name = info.what == "main" and "main chunk" or info.name or "function@" .. info.linedefined
  return depth, info.currentline, files[info.source], name, ...
end

-- Lua's order of keys depends on addresses, so keys that are objects are sorted by what they hold.
local function keys(value, levels)
  local list, rank = {}, {}
  for key, part in next, type(value) == "table" and value or {} do
    list[#list + 1] = key
    rank[key] = (type(key) == "number" or type(key) == "string") and key or show(key, levels) .. show(part, levels)
  end
  sort(list, function(a, b) return type(a) < type(b) or type(a) == type(b) and rank[a] < rank[b] end)
  return list
end
local function label(key, levels, seen)
  return type(key) == "string" and match(key, "^[%a_][%w_]*$") or "[" .. show(key, levels, seen) .. "]"
end
-- A text without addresses or metamethods. With `seen`, which ends rings, it leaves nothing out.
function show(value, levels, seen)
  local kind, parts = type(value), {}
  if kind == "string" then
    if not seen and #value > 200 then value = gsub(sub(value, 1, 200), "[\192-\255]?[\128-\191]*$", "...", 1) end
    local text = gsub(format("%q", value), "\n", "n")
    return utf8_len(text) and text or gsub(text, "[\128-\255]", function(c) return format("\\%d", byte(c)) end)
  elseif kind == "function" and getinfo(value).what ~= "C" then return "function@" .. getinfo(value).linedefined
  elseif kind == "function" or kind == "thread" or kind == "userdata" then return kind
  elseif kind == "number" and seen and tonumber(tostring(value)) ~= value then return format("%.17g", value)
  elseif kind ~= "table" then return tostring(value)
  elseif levels == 0 then return "{...}"
  elseif seen and seen[value] then return "<table " .. seen[value] .. ">" end
  if seen then seen.count, seen[value] = seen.count + 1, seen.count + 1 end
  for i, key in next, keys(value, min(levels - 1, 2)) do
    if not seen and i > 10 then parts[i] = "..." break end
    parts[i] = (key == i and "" or label(key, levels - 1, seen) .. " = ") .. show(rawget(value, key), levels - 1, seen)
  end
  return "{" .. concat(parts, ", ") .. "}"
end
local function tell(name, code, value) fact("value", name, code, show(value, 2), type(value), #keys(value, 0)) end

-- A frame's variables, by name and in order. A later one hides an earlier one, as in the program.
local function variables(depth)
  local list, named, frame = {}, {}, frames[depth]
  local function add(get, set, shared)
    for i = 1, frame and huge or 0 do
      local name = get(i)
      if not name then break end
      named[name] = {name = name, shared = shared, set = function(value) set(i, value) end,
        get = function() local _, value = get(i) return value end}
      if name ~= "_ENV" and match(name, "^[%a_]") then list[#list + 1] = named[name] end
    end
  end
  add(function(i) return getupvalue(frame.func, i) end, function(i, v) setupvalue(frame.func, i, v) end, true)
  add(function(i) return getlocal(main, frame.level, i) end, function(i, v) setlocal(main, frame.level, i, v) end)
  return named, list
end
-- Lua does not say where an upvalue lives, so put a marker in it and look for the outermost frame that sees that.
local function home(variable, depth)
  local value, marker = variable.get(), {}
  variable.set(marker)
  for outer = 1, depth do
    local other = variables(outer)[variable.name]
    if other and rawequal(other.get(), marker) then depth = outer break end
  end
  variable.set(value)
  return depth
end
local function varargs(frame, i)
  local name, value = getlocal(main, frame and frame.level or 0, -i)
  if name then return value, varargs(frame, i + 1) end
end
local function evaluate(depth, hex)
  local named = variables(depth)
  local outer = named._ENV and named._ENV.get() or globals
  local scope = setmetatable({}, {
    __index = function(_, name) if named[name] then return named[name].get() end return outer[name] end,
    __newindex = function(_, name, v) if named[name] then named[name].set(v) else outer[name] = v end end})
  local expression = load("return " .. unhex(hex), "=input", "t", scope)
  return (expression or assert(load(unhex(hex), "=input", "t", scope)))(varargs(frames[depth], 1)), expression ~= nil
end

-- The hook of `continue`: most lines cost one look in a table.
local function watch(_, at) if breaks[at] and breaks[at][files[getinfo(2, "S").source]] then prompt("stop", "") end end
-- The hook of `step` and `finish`. It measures the stack, as errors and tail calls end calls without a return event.
local function trace(_, line)
  while getinfo(height + 2, "") do height = height + 1 end
  while not getinfo(height + 1, "") do height = height - 1 end
  local file, edge = files[getinfo(2, "S").source], fresh and "first" or ""
  fresh = file and not line
  if not line then depths[height] = depths[height - 1] + (file and 1 or 0) end
  if not (line and file) then return end
  if steps > 0 then
    steps = steps - 1
    if here then fact("stop", place(depths[height], getinfo(2, "Sln"), edge)) end
    if steps == 0 then prompt("stop", edge) end
  elseif depths[height] <= finish_depth or breaks[line] and breaks[line][file] then prompt("stop", edge) end
end

local commands = {} -- Those that let the program run return its hook, or false for none.
function commands.step(count) steps = count return trace end
function commands.finish(depth) steps, finish_depth = 0, depth return trace end
function commands.continue() return next(breaks) ~= nil and watch end
function commands.breakpoint(line, file) breaks[line] = breaks[line] or {} breaks[line][unhex(file)] = true end
function commands.clear() breaks = {} end
function commands.where()
  if #frames == 0 then fact("end") else fact(here[1], place(#frames, frames[#frames], unpack(here, 2))) end
end
function commands.stack() for depth = #frames, 1, -1 do fact("frame", place(depth, frames[depth])) end end
function commands.variables(depth)
  local homes, named, list = {}, variables(depth) -- The keys of homes are negated, to sort the innermost first.
  local function tell_all(at)
    for _, v in next, list do if v.home == at and named[v.name] == v then tell(v.name, v.name, v.get()) end end
  end
  if depth > 0 then fact("scope", "Locals", depth) tell_all(nil) end
  for _, v in next, list do if v.shared then v.home = home(v, depth) homes[-v.home] = true end end
  for _, at in next, keys(homes, 0) do
    fact("scope", "Upvalues, depth " .. -at, -at, -at == depth and "older" or "")
    tell_all(-at)
  end
  fact("scope", "Globals", 0)
  for _, name in next, keys(globals, 0) do
    local own = label(name, 0) == name and not rawequal(builtin[name], globals[name])
    if own then tell(name, named[name] and "_G." .. name or name, globals[name]) end
  end
end
function commands.evaluate(depth, hex)
  local value, is_expression = evaluate(depth, hex)
  if is_expression then tell("", unhex(hex), value) end
end
function commands.holds(depth, hex) fact("truth", evaluate(depth, hex) and 1 or 0) end
function commands.contents(depth, hex)
  local value = evaluate(depth, hex)
  fact("contents", show(value, 2), show(value, huge, {count = 0}))
end
function commands.children(depth, hex, start, count)
  local value = evaluate(depth, hex)
  local list = keys(value, 2)
  for i = start + 1, min(#list, start + count) do
    local literal, text = pcall(format, "(%s)[%q]", unhex(hex), list[i])
    tell(label(list[i], 1), literal and text or "", rawget(value, list[i]))
  end
end

-- It runs in a coroutine, so that the levels of the program's stack hold still.
local function serve()
  -- Lua finds each level by walking to it, so of a stack that has overflowed only the top is read.
  local all, most = {}, here[1] == "error" and getinfo(main, 50000, "") and 200 or huge
  while #all < most and getinfo(main, #all, "") do all[#all + 1] = getinfo(main, #all, "Slnf") end
  frames, depths, height, fresh = {}, {}, #all, false
  for h = 1, height do
    local info = all[height + 1 - h]
    if files[info.source] and here[1] ~= "end" then frames[#frames + 1], info.level = info, height - h end
    depths[h] = #frames
  end
  while true do
    write(output, "(urdb-lua) ")
    local verb, number, hex, start, count = match(read(input) or exit(1), "(%a*) ?(%d*) ?(%x*) ?(%d*) ?(%d*)")
    local ok, result = pcall(commands[verb], tonumber(number), hex, tonumber(start), tonumber(count))
    if ok and result ~= nil then frames = {} return result end
    if not ok then fact("fails", type(result) == "string" and gsub(result, "^.*input:1: ", "") or show(result, 2)) end
  end
end
function prompt(...)
  if over then return end
  here, over = {...}, ... ~= "stop"
  sethook(main)
  local hook = wrap(serve)()
  if hook and not over then sethook(hook, hook == trace and "cl" or "l") end
end
-- It words the error as lua.c's handler does, which would show this function in the traceback.
local function uncaught(problem)
  local plain, meta = type(problem) == "string" or type(problem) == "number", getmetatable(problem)
  local own = not plain and meta and rawget(meta, "__tostring") and tostring(problem)
  local message, level = own or plain and problem or format("(error object is a %s value)", type(problem)), 2
  -- `load` catches the errors of its reader, but only after this handler has seen them.
  while level < 200 and getinfo(level, "") and getinfo(level, "f").func ~= load do level = level + 1 end
  if level == 200 or not getinfo(level, "") then prompt("error", "error", message) end
  return own or traceback(message, 2)
end
function os.exit(code, close) -- luacheck: ignore 122
  if code == nil or type(code) == "boolean" or whole(code) then prompt("end") end
  exit(code, close)
end
debug.getregistry().urdb = setmetatable({}, {__gc = function() prompt("end") end}) -- Lua collects it as it closes.
for name, value in next, globals do builtin[name] = value end
arg[-1], arg[-2], arg[-3] = arg[-3], nil, nil -- luacheck: ignore 122
-- The next call is the program. Its caller in lua.c keeps the message handler in its third slot.
sethook(function() setlocal(3, 3, uncaught) depths = {0, 1} sethook(trace, "cl") end, "c")
