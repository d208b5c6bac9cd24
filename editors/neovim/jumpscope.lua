-- Jumpscope for Neovim. Paste this into init.lua, or save it as ~/.config/nvim/plugin/jumpscope.lua.
for pattern, options in pairs({
  ["*.esc"] = [[filetype=block commentstring=//\ %s]],
  ["*.lam"] = [[filetype=lambda syntax=sml commentstring=(*\ %s\ *)]],
}) do
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = pattern, command = "setlocal " .. options })
end

local function project_root(folder)
  for _, marker in ipairs({ "jumpscope.toml", "pyproject.toml", ".git" }) do
    if vim.fn.getftype(folder .. "/" .. marker) ~= "" then
      return folder
    end
  end
  local parent = vim.fn.fnamemodify(folder, ":h")
  return parent == folder and vim.fn.getcwd() or project_root(parent)
end

local clients = {} -- one server for each project

vim.api.nvim_create_autocmd("FileType", {
  pattern = { "python", "block", "lambda" },
  callback = function(event)
    if vim.bo[event.buf].buftype ~= "" then
      return
    end
    local root = project_root(vim.fn.fnamemodify(event.file, ":p:h"))
    local config = { name = "jumpscope", cmd = { "jumpscope", "serve" }, root_dir = root }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      if not (clients[root] and vim.lsp.get_client_by_id(clients[root])) then
        clients[root] = vim.lsp.start_client(config)
      end
      vim.lsp.buf_attach_client(event.buf, clients[root])
    end
  end,
})
