--[==[ A long ]] comment. ]==]
local function greet(name, ...)
  -- A short one.
  return [[Hello, ]] .. name .. '\'' .. 0x1p-4 // #{...}
end
