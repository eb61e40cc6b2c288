-- Returns {type, checksum} for each of KEYS. The checksums of members are summed, because a set or
-- a hash has no order. A value over the limits in ARGV is represented by its length alone.
local MAX_STRING_BYTES, MAX_MEMBERS = tonumber(ARGV[1]), tonumber(ARGV[2])
local LENGTH = {string = 'STRLEN', list = 'LLEN', set = 'SCARD', hash = 'HLEN', zset = 'ZCARD', stream = 'XLEN'}

local function checksum(key, type)
  local length, sum = redis.call(LENGTH[type], key), 0
  local function add(...)
    sum = (sum + tonumber(redis.sha1hex(cmsgpack.pack(...)):sub(1, 12), 16)) % 2 ^ 48
  end
  if length > (type == 'string' and MAX_STRING_BYTES or MAX_MEMBERS) then
    add(length)
  elseif type == 'string' then
    return redis.sha1hex(redis.call('GET', key))
  elseif type == 'list' then
    for n, item in ipairs(redis.call('LRANGE', key, 0, -1)) do add(n, item) end
  elseif type == 'set' then
    for _, member in ipairs(redis.call('SMEMBERS', key)) do add(member) end
  elseif type == 'hash' then
    local items = redis.call('HGETALL', key)
    for n = 1, #items, 2 do add(items[n], items[n + 1]) end
  elseif type == 'zset' then
    local items = redis.call('ZRANGE', key, 0, -1, 'WITHSCORES')
    -- One encoding keeps the sign of a zero, and the other does not.
    for n = 1, #items, 2 do add(items[n], items[n + 1] == '-0' and '0' or items[n + 1]) end
  else
    for _, entry in ipairs(redis.call('XRANGE', key, '-', '+')) do add(entry) end
    -- Each group's name, consumers, pending entries and last delivered id.
    for _, group in ipairs(redis.call('XINFO', 'GROUPS', key)) do add(unpack(group, 1, 8)) end
  end
  return string.format('%.0f', sum)
end

local sums = {}
for n, key in ipairs(KEYS) do
  local type = redis.call('TYPE', key).ok
  sums[n] = {type, LENGTH[type] and checksum(key, type) or ''}
end
return sums
