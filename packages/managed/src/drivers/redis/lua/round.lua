-- Runs a round of calls. The request has:
--
--   calls      each a list: its name, its receipt's token or false, its number of texts (or the names
--              of the parts that were sent ahead), and its arguments
--   bytes      how many bytes of records a round may move
--   jobs       whether the caller takes it for a job queue
--   identity   that of the queue which the caller opened
--   opens      in place of that: the identity to give the queue if it has to be created
--   handle     names the caller in a hint that it may ignore
--   durable    whether the caller will wait for a replica
--   now        in a test, the time to act on
--
-- `queue` is what is kept of the whole queue. A round reads it once, and writes it at its end.
--
--   waiting, delayed, blocked, active, dead, done, cancelled   how many records are in each state
--   workers, parked, holding, scope   as a group has them
--   totals                            of outcomes
--   serial                            orders runs and lanes
--   clocks                            the virtual clock of each priority
--   due                               see places.lua
--   review, hasHolds, nextExpiry      see turns.lua
--   asleep, sleepUntil, counted, refused   see wake.lua

local storedQueue

function round.newQueue()
  return {
    jobs = request.jobs, waiting = 0, delayed = 0, blocked = 0, active = 0, dead = 0, done = 0, cancelled = 0,
    workers = 0, parked = 0, holding = 0, scope = {}, totals = {}, serial = 0, clocks = {},
    due = NEVER, nextExpiry = NEVER, asleep = true, sleepUntil = NEVER,
  }
end

-- Redis does not undo a script that fails, so nothing is written unless all of it can be. The server
-- wants a fitting number of arguments.
function round.checkPermissions(commands, arguments)
  for _, command in ipairs(redis.acl_check_cmd and commands or NONE) do
    lastCommand = command
    if not redis.acl_check_cmd(command, unpack(KEYS, 1, arguments or 3)) then
      error("the user's ACL does not allow it", 0)
    end
  end
end

-- Reads the time and the queue. Gives the version, the identity, and how far a migration has come.
function round.begin()
  local clock = call('TIME')
  serverTime = clock[1] * 1000 + math.floor(clock[2] / 1000)
  now = request.now or serverTime
  round.checkPermissions({ 'HSET', 'HDEL', 'ZADD', 'ZREM', 'ZRANGE' })
  local stored = call('HMGET', META, 'version', 'identity', 'migration', 'queue', 'options')
  storedQueue = stored[1] == FORMAT and stored[4]
  queue = storedQueue and cmsgpack.unpack(storedQueue) or round.newQueue()
  controls = storedQueue and stored[5] and cmsgpack.unpack(stored[5]) or { json = NONE }
  return stored[1], stored[2], stored[3]
end

function round.finish()
  -- A module that the round has not loaded has nothing to finish.
  for _, module in ipairs({ groups, lists, places, ends }) do
    if rawget(module, 'finish') then module.finish() end
  end
  if mayBeIdle or mayHaveWork and queue.asleep then wake.finish() end
  local packed = cmsgpack.pack(queue)
  -- WAIT waits only for this connection's writes, so a round that is to be waited for must have one.
  if packed ~= storedQueue or request.durable then write('HSET', META, 'queue', packed) end
  for key in pairs(pending) do flush(key) end
  -- A user who may not publish must still get the reply: what was written stays written.
  for hint, message in pairs(hints) do redis.pcall('PUBLISH', ARGV[3], message == true and hint or message) end
end

local function explain(problem)
  local reason = type(problem) == 'table' and problem.err or tostring(problem)
  return 'POOLCOMMAND ' .. lastCommand .. ' ' .. reason
end

-- The module of each call. Its function gives the answer, and then true if it changed nothing.
local CALLS = {
  add = adding, claim = claiming, claimed = claiming, renew = leases, settle = settling,
  clear = removal, prune = removal, takeDead = removal, control = controlling, values = values,
  write = changes, cancel = changes, progress = changes, follow = following,
  has = inspecting, counts = inspecting, fleet = inspecting, groups = inspecting, get = inspecting,
  list = inspecting, listDead = inspecting, sendAhead = receipts, tidy = receipts,
  dumpRecords = transfer, dumpValues = transfer, load = transfer,
}

-- Where the present call's texts are: the first is `texts[textsFrom + 1]`.
round.texts, round.textsFrom = ARGV, 4

local function run(one)
  local name, token = one[1], one[2]
  if not token then return (CALLS[name][name](unpack(one, 4))) end
  local kept = receipts.find(token)
  if type(one[3]) == 'table' then round.texts, round.textsFrom = receipts.takeSentAhead(one[3], kept), 0 end
  if kept then return kept end
  local answer, changedNothing = CALLS[name][name](unpack(one, 4))
  if not changedNothing then receipts.keep(token, answer) end
  return answer
end

-- The reply is the server's time, the queue's identity, the bytes of records that follow, the calls
-- that failed as pairs of index and reason, and then an answer for each call.
function round.runCalls()
  local version, identity, migration = round.begin()
  if serverTime >= (tonumber(ARGV[2]) or NEVER) then return redis.error_reply('POOLLATE ' .. digits(serverTime)) end
  if version and version ~= FORMAT or migration then return redis.error_reply('POOLFORMAT ' .. version) end
  if not queue.jobs ~= not request.jobs then return redis.error_reply('POOLKIND other') end
  if not request.opens and identity ~= (request.identity or '') then return redis.error_reply('POOLLOST queue') end
  if not version then
    identity = request.opens
    call('HSET', META, 'version', FORMAT, 'identity', identity)
  end
  round.identity = identity

  local failures = {}
  local reply = { serverTime, identity, 0, failures }
  for i, one in ipairs(request.calls) do
    local textsEnd = round.textsFrom + (tonumber(one[3]) or 0)
    -- A call fails alone. The others have taken effect, and their callers must hear of it.
    local ok, answer = pcall(run, one)
    if not ok then failures[#failures + 1], answer = { i - 1, explain(answer) }, 0 end
    reply[i + 4], round.texts, round.textsFrom = answer, ARGV, textsEnd
  end
  reply[3] = request.bytes - replyRoom
  round.finish()
  return reply
end

-- Runs a script's work, and says in any error which command was refused.
function round.guard(work)
  local ok, reply = pcall(work)
  return ok and reply or redis.error_reply(explain(reply))
end
