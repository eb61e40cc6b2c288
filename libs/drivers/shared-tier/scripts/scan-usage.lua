-- Measures one page of keys, and adds them up by prefix. The server does the adding, because a round
-- trip for each key would take ten times as long. ARGV is the cursor, the pattern and the page's size.
-- Returns JSON of {next cursor, keys seen, {prefix, bytes, keys, squared bytes}...}, and the
-- {prefix, key} of each key that is too large to measure at once.
local page = redis.call('SCAN', ARGV[1], 'MATCH', ARGV[2], 'COUNT', ARGV[3])
local byPrefix, rows, large = {}, {}, {}
for _, key in ipairs(page[2]) do
  local prefix = key:sub(1, 64):match('^%x+:')
  local bytes = prefix and size_of(key) or 0
  if bytes == TOO_LARGE then
    large[#large + 1] = {prefix, key}
  elseif bytes > 0 then
    local row = byPrefix[prefix]
    if not row then
      row = {prefix, 0, 0, 0}
      byPrefix[prefix], rows[#rows + 1] = row, row
    end
    row[2], row[3], row[4] = row[2] + bytes, row[3] + 1, row[4] + bytes ^ 2
  end
end
return {cjson.encode({page[1], #page[2], unpack(rows)}), large}
