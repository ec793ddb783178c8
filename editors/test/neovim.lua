-- Plays the scenario that $SCENARIO names in a headless Neovim, by typing the keys of the snippet in $SNIPPET.
local dap = require("dap")
local PATIENCE_MS = 60000

local notices = {}
vim.notify = function(text)
  table.insert(notices, text)
end

local stops = 0
dap.listeners.after.scopes.test = function()
  stops = stops + 1
end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), "No " .. what .. ". Notices: " .. vim.inspect(notices))
end

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "tx", false)
end

local function expect(what, actual, wanted)
  assert(actual == wanted, ("%s is %s, not %s"):format(what, vim.inspect(actual), vim.inspect(wanted)))
end

local function value_of(expression)
  local value
  dap.session():evaluate(expression, function(refusal, answer)
    value = refusal and refusal.message or answer.result
  end)
  wait_for("value of " .. expression, function()
    return value ~= nil
  end)
  return value
end

local function lands(keys, line, values)
  local before = stops
  type_keys(keys)
  wait_for("stop after " .. keys, function()
    return stops > before
  end)
  expect("After " .. keys .. " the cursor's line", vim.fn.line("."), line)
  for expression, value in pairs(values) do
    expect("After " .. keys .. " " .. expression, value_of(expression), value)
  end
end

local CONTINUE = ":lua require('dap').continue()<CR>"
local TOGGLE_BREAKPOINT = ":lua require('dap').toggle_breakpoint()<CR>"
local scenarios = {}

function scenarios.python()
  type_keys("\\rs")
  expect("The notice", notices[#notices], "The program is not stopped.")
  lands(CONTINUE, 20, { ["stock['washer']"] = "'114'" })
  lands("\\rw<C-U>stock['washer']<CR>", 14, { count = "63", ["stock['washer']"] = "51" })
  expect("The notice", notices[#notices]:match("^.- here"), "stock['washer'] changes from 51 to '114' here")
  lands("\\rf", 25, { day = "7" })
  lands("\\rn", 24, { day = "6" })
  lands("\\rs", 9, { item = "'nut'" })
  type_keys("26G" .. TOGGLE_BREAKPOINT)
  lands("\\rc", 26, { day = "6" })
  lands("\\rc", 26, { day = "5" })
  lands("\\ru", 26, { day = "6" })
  lands("16G\\rt", 16, { count = "6" })
  lands("\\rp", 20, { ["shipped['bolt']"] = "21" })
end

function scenarios.c()
  type_keys("44G" .. TOGGLE_BREAKPOINT)
  lands(CONTINUE .. "linked_list<CR>", 44, { ["length()"] = "34" })
  lands("\\rw<C-U>length() > 10<CR>", 26, { value = "37" })
  lands("\\rf", 38, { value = "37" })
  lands("\\rn", 36, { ["length()"] = "10" })
  type_keys("43G" .. TOGGLE_BREAKPOINT)
  lands("\\rc", 43, { value = "37" })
  lands("\\rc", 43, { value = "36" })
  lands(":lua require('dap.repl').execute(':undo-command')<CR>", 43, { value = "37" })
end

local passed, failure = xpcall(function()
  dofile(vim.env.SNIPPET)
  scenarios[vim.env.SCENARIO]()
  dap.terminate()
  wait_for("end of the debug session", function()
    return dap.session() == nil
  end)
end, debug.traceback)
io.stdout:write(passed and "passed" or failure)
vim.cmd("qall!")
