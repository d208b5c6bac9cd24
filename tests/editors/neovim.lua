-- Works on the examples in a real Neovim that was set up with nothing but editors/neovim/jumpscope.lua.

local function eventually(what, attempt)
  local result
  vim.wait(120000, function()
    result = attempt()
    return result
  end, 100)
  return assert(result, "timed out waiting for " .. what)
end

local function open(file, text)
  vim.cmd("edit " .. file)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search("\\V" .. text) > 0, file .. " lacks " .. text)
end

local function warning(code)
  return eventually(code, function()
    local warnings = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })
    return vim.tbl_filter(function(found) return found.code == code end, warnings)[1]
  end)
end

-- The text of the floating window that `K` would open.
local function hover()
  eventually("a server", function() return next(vim.lsp.buf_get_clients()) end)
  vim.lsp.buf.hover()
  local window = eventually("a hover", function()
    local floats = function(window) return vim.api.nvim_win_get_config(window).relative ~= "" end
    return vim.tbl_filter(floats, vim.api.nvim_list_wins())[1]
  end)
  local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
  vim.api.nvim_win_close(window, true)
  return text
end

local function assert_has(text, ...)
  for _, part in ipairs({ ... }) do
    assert(text:find(part, 1, true), ("expected %q in %q"):format(part, text))
  end
end

local tests = {}
local function test(name, body)
  table.insert(tests, { name = name, body = body })
end

test("shows a warning and a hover in Python", function()
  open("shop/stock.py", "reserve")
  assert_has(vim.fn.getline(warning("shadowed-handler").lnum + 1), "except FileNotFoundError")
  assert_has(hover(), "potentially aborted", "OutOfStock")
end)

test("shows a warning and a hover in a block program", function()
  open("../block/warnings.esc", "if amount")
  assert_has(vim.fn.getline(warning("unreachable-code").lnum + 1), "esc frozen")
  assert_has(hover(), "potentially aborted", "overdrawn")
end)

test("shows a hover in a lambda program", function()
  vim.fn.writefile({ "exception Empty", "fun first [] = raise Empty", "  | first (x :: _) = x" }, "first.lam")
  open("first.lam", "first")
  assert_has(hover(), "potentially aborted", "Empty")
end)

test("goes from a raise to its handler in another file", function()
  open("shop/stock.py", "raise OutOfStock")
  vim.lsp.buf.definition()
  eventually("app.py", function() return vim.fn.expand("%:t") == "app.py" end)
  assert_has(vim.fn.getline("."), "except OutOfStock")
end)

test("runs one server for each project, at its root", function()
  assert(#vim.lsp.get_active_clients() == 1)
  local root = vim.fn.fnamemodify("../../another project", ":p")
  vim.fn.mkdir(root .. "/src", "p")
  vim.fn.writefile({}, root .. "/pyproject.toml")
  vim.fn.writefile({ "def fail():", "    raise KeyError" }, root .. "/src/fail.py")
  open(vim.fn.fnameescape(root .. "/src/fail.py"), "fail")
  local client = eventually("a second server", function() return select(2, next(vim.lsp.buf_get_clients())) end)
  assert(client.config.root_dir == vim.fn.resolve(root), client.config.root_dir)
  assert_has(hover(), "KeyError")
end)

local failed = 0
for _, case in ipairs(tests) do
  local passed, problem = pcall(case.body)
  io.stdout:write(passed and "ok " or "FAILED ", case.name, passed and "" or ": " .. tostring(problem), "\n")
  failed = failed + (passed and 0 or 1)
end
io.stdout:write(("neovim: %d passed, %d failed\n"):format(#tests - failed, failed))
vim.cmd(failed == 0 and "qall!" or "cquit")
