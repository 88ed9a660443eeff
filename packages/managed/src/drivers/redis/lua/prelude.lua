-- Starts each script of a queue. What is declared here, every module sees. script.ts puts in the keys
-- and the constants, whose names are in capitals.
--
--   ARGV[2]   the time, by this server's clock, at which the caller gives up; empty if unknown
--   ARGV[3]   the channel for hints
--   ARGV[4]   the request, as JSON: see round.lua
--   the rest  the texts of its calls
--
-- Lua prints a large number with an exponent, so a number becomes text only through `digits`. And
-- `unpack` fails near 8,000 values, so lists go to Redis a PORTION at a time.
local request = cjson.decode(ARGV[4])
local find, match, sub, min, max, NEVER = string.find, string.match, string.sub, math.min, math.max, math.huge
local NONE = {}

-- Set by `round.begin`. `now` differs from `serverTime` only in a test that replays a history.
local now, serverTime, queue, controls

-- The hints to publish at the end.
local hints = {}

-- Whether a batch may have become startable, and whether records have left. See wake.lua.
local mayHaveWork, mayBeIdle = false, false

-- How many more bytes of records the reply may hold.
local replyRoom = request.bytes

-- The server's errors do not say which command they are about.
local lastCommand

local function digits(number)
  return string.format('%.0f', number)
end

local function call(...)
  lastCommand = ...
  return redis.call(...)
end

-- A command costs far more than an argument. So writes gather here by key, until that key is read,
-- another command writes it, or the round ends.
local pending = {}

local function flush(key)
  local values = pending[key]
  pending[key] = nil
  local count = #values
  -- PORTION is even, so pairs stay together.
  for from = 1, count, PORTION do call(values.command, key, unpack(values, from, min(from + PORTION - 1, count))) end
end

-- The list to which to append the arguments of a write.
local function argumentsOf(command, key)
  local values = pending[key]
  if values and values.command == command then return values end
  if values then flush(key) end
  values = { command = command }
  pending[key] = values
  return values
end

local function write(command, key, first, second)
  local values = argumentsOf(command, key)
  local count = #values
  values[count + 1], values[count + 2] = first, second
end

local function read(command, key, ...)
  if pending[key] then flush(key) end
  return call(command, key, ...)
end

-- The values of any number of fields, with false for each that is missing.
local function fetch(key, fields)
  if #fields == 0 then return {} end
  local found = read('HMGET', key, unpack(fields, 1, min(PORTION, #fields)))
  for from = PORTION + 1, #fields, PORTION do
    local more = call('HMGET', key, unpack(fields, from, min(from + PORTION - 1, #fields)))
    for i = 1, #more do found[from + i - 1] = more[i] end
  end
  return found
end

local function nextSerial()
  queue.serial = queue.serial + 1
  return queue.serial
end

-- Runs the file of a module, which has the metatable UNLOADED until then. See `queueScript` in script.ts.
local runFile

local UNLOADED = {
  __index = function(module, name)
    runFile(setmetatable(module, nil))
    return module[name]
  end,
}
