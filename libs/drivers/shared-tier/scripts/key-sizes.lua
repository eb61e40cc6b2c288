-- Returns the size in bytes of each of KEYS, or TOO_LARGE.
local sizes = {}
for n, key in ipairs(KEYS) do sizes[n] = size_of(key) end
return sizes
