-- Edits a file in Neovim, set up as the manual says. Any failure leaves a status that is not 0.
local manual = table.concat(vim.fn.readfile(os.getenv("MANUAL")), "\n")
assert(loadstring(manual:match("```lua\n(.-)```")))()
vim.env.PATH = vim.fn.fnamemodify(os.getenv("LAMGRAPH"), ":h") .. ":" .. vim.env.PATH
vim.cmd("edit proof.ced")
local client = 1
vim.bo.fileformat = "dos"
vim.api.nvim_buf_set_lines(0, 0, -1, false, { "import numbers.", "𝒌 = ★. f : N ➔ N = λ n. s uno." })

local function diagnostics(count, message)
  local function arrived()
    local found = vim.diagnostic.get(0)
    return #found == count and (count == 0 or found[1].message:find(message, 1, true) ~= nil)
  end
  assert(vim.wait(60000, arrived, 10), "expected " .. count .. ": " .. vim.inspect(vim.diagnostic.get(0)))
  return vim.diagnostic.get(0)
end

local function ask(method, params)
  local answer = vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[client]
  return assert(answer.result, vim.inspect(answer))
end

local wrong = diagnostics(1, "`uno` is not in scope")[1]
assert(vim.fn.getline(2):sub(wrong.col + 1, wrong.end_col) == "uno")

vim.api.nvim_buf_set_text(0, 1, wrong.col, 1, wrong.end_col, { "one" })
diagnostics(0)
vim.api.nvim_win_set_cursor(0, { 2, wrong.col })
local here = vim.lsp.util.make_position_params(0, "utf-16")
assert(ask("hover", here).contents.value:find("one : N", 1, true))
assert(ask("definition", here).uri:find("/numbers.ced$"))

vim.api.nvim_buf_set_text(0, 1, wrong.col, 1, wrong.end_col, { "●" })
diagnostics(1, "hole")
local selection = vim.lsp.util.make_range_params(0, "utf-16")
selection.context = { diagnostics = {} }
vim.lsp.util.apply_workspace_edit(ask("codeAction", selection)[1].edit, "utf-16")
diagnostics(2, "hole")
assert(vim.fn.getline(3) == "  | z ➔ ●")

vim.lsp.stop_client(client)
assert(vim.wait(60000, function() return vim.lsp.client_is_stopped(client) end, 10))
vim.cmd("qall!")
