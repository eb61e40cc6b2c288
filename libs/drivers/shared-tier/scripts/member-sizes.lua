-- Measures one page of the members of KEYS[1]. ARGV is the cursor and the size of the page.
-- Returns the next cursor and the page's bytes.
local collection = collection_of(KEYS[1])
if not collection then return {'0', 0} end
local page = redis.call(collection.scan, KEYS[1], ARGV[1], 'COUNT', ARGV[2])
local bytes = #page[2] / collection.step * collection.overhead
for n = 1, #page[2], collection.scan == 'ZSCAN' and 2 or 1 do bytes = bytes + #page[2][n] end
return {page[1], bytes}
