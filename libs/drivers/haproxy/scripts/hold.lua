-- Keeps a client waiting while no server is up, and says so on stdout, where the leader listens.

local BACKEND = "targets"
local CHECK_PATH = os.getenv("CHECK_PATH")
local PROBE_SECONDS = 2

local announce_at, probe_at = 0, 0

local function now()
  local time = core.now()
  return time.sec + time.usec / 1e6
end

local function passes_check(server)
  local socket = core.tcp()
  socket:settimeout(PROBE_SECONDS)
  local passes = socket:connect(server:get_addr())
  if passes and CHECK_PATH then
    socket:send("GET " .. CHECK_PATH .. " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
    passes = (socket:receive("*l") or ""):match("^HTTP/1%.%d [23]")
  end
  socket:close()
  return passes
end

-- Waiting for HAProxy's own two checks in a row would double the time that a container takes to
-- start.
local function probe()
  for _, server in pairs(core.backends[BACKEND].servers) do
    if server:get_addr() ~= "127.0.0.1:1" and server:get_stats().status:match("^DOWN") then
      if passes_check(server) then return server:check_force_up() end
    end
  end
end

-- Only one waiting client probes at a time. The others just poll, and less often.
core.register_action("hold", { "http-req", "tcp-req" }, function(txn)
  local deadline = now() + txn:get_var("proc.hold_seconds")
  while txn.f:nbsrv(BACKEND) == 0 and now() < deadline do
    if now() >= announce_at then
      announce_at = now() + 1
      print("holding")
    end
    if now() >= probe_at then
      probe_at = now() + PROBE_SECONDS
      probe()
      probe_at = now() + 0.015
      if txn.f:nbsrv(BACKEND) == 0 then core.msleep(20) end
    else
      core.msleep(100)
    end
  end
end)
