local dap = require("dap")

dap.adapters.urdb = { type = "executable", command = "urdb", args = { "dap" } }

local function offer(filetypes, name, program)
  for _, filetype in ipairs(filetypes) do
    dap.configurations[filetype] = dap.configurations[filetype] or {}
    table.insert(dap.configurations[filetype], { type = "urdb", request = "launch", name = name, program = program })
  end
end

offer({ "python", "perl", "matlab", "octave", "ruby", "lua" }, "URDB: current file", "${file}")
offer({ "c", "cpp" }, "URDB: executable", function()
  local path = vim.fn.input("Executable: ", vim.fn.getcwd() .. "/", "file")
  return path ~= "" and path or dap.ABORT
end)

local function request(command, arguments)
  local session = dap.session()
  if not (session and session.stopped_thread_id) then
    return vim.notify("The program is not stopped.", vim.log.levels.WARN)
  end
  local where = { threadId = session.stopped_thread_id, frameId = (session.current_frame or {}).id }
  session:request(command, vim.tbl_extend("error", where, arguments or {}), function(refusal, answer)
    if refusal then
      vim.notify(refusal.message, vim.log.levels.ERROR)
    elseif answer and answer.description then
      vim.notify(answer.description)
    end
  end)
end

local function reverse_watch()
  vim.ui.input({ prompt = "When did this change? ", default = vim.fn.expand("<cexpr>") }, function(expression)
    if expression and expression ~= "" then
      request("reverseWatch", { expression = expression })
    end
  end)
end

local function back_to_cursor()
  request("reverseTo", { source = { path = vim.fn.expand("%:p") }, line = vim.fn.line(".") })
end

local function map(key, action, description)
  vim.keymap.set("n", "<Leader>r" .. key, action, { desc = description })
end

map("n", dap.step_back, "Step back, over calls")
map("s", function() request("reverseStepIn") end, "Step back, into calls")
map("f", function() request("reverseStepOut") end, "Back to the caller")
map("c", dap.reverse_continue, "Back to a breakpoint")
map("t", back_to_cursor, "Back to the cursor")
map("w", reverse_watch, "When did this change?")
map("u", function() request("undo") end, "Undo the last move")
map("p", function() request("restore", { name = "present" }) end, "Go to the present")
