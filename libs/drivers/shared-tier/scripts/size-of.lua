-- Functions that measure keys. Redis scripts cannot import, so this goes before each that needs it.

-- Measuring a set, hash or sorted set with more members in one call would stall the server.
local MEMBERS_AT_ONCE = 10000
local TOO_LARGE = -1

-- `overhead` is what Redis 7 spends on a member besides its text, rounded down.
local COLLECTIONS = {
  set = {count = 'SCARD', scan = 'SSCAN', step = 1, overhead = 40},
  hash = {count = 'HLEN', scan = 'HSCAN', step = 2, overhead = 44},
  zset = {count = 'ZCARD', scan = 'ZSCAN', step = 2, overhead = 88},
}

local function collection_of(key) return COLLECTIONS[redis.call('TYPE', key).ok] end

-- `SAMPLES 0` reads every member, where the default estimates from five.
local function size_of(key)
  local rough = redis.call('MEMORY', 'USAGE', key, 'SAMPLES', 1)
  if not rough or rough < 128 then return rough or 0 end
  local collection = collection_of(key)
  if collection and redis.call(collection.count, key) > MEMBERS_AT_ONCE then return TOO_LARGE end
  return redis.call('MEMORY', 'USAGE', key, 'SAMPLES', 0)
end
