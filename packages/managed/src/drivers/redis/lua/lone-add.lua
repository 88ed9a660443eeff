-- Adds one record that has no group, priority, delay or key: the commonest round of all, for which the
-- general script spends most of its time on getting ready. It stores exactly what that one would.
--
--   ARGV[2], ARGV[3]   the deadline and the channel, as in prelude.lua
--   ARGV[4] to [8]     the queue's identity, the token, the capacity, the text, and a job's id
--
-- It answers with the time if the record is stored. In any case but the usual it writes nothing and
-- answers 0, and the caller asks the general script.
local identity, token, capacity, text, id = unpack(ARGV, 4, 8)
local call, may = redis.call, redis.acl_check_cmd

local ok, clock, meta = pcall(function() return call('TIME'), call('HMGET', META, 'version', 'identity', 'queue', 'options') end)
if not ok or may and not (may('HSET', META, META, META) and may('ZADD', META, META, META)) then return 0 end
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
if now >= (tonumber(ARGV[2]) or 0) or meta[1] ~= FORMAT or meta[2] ~= identity then return 0 end

local queue, controls = cmsgpack.unpack(meta[3]), meta[4] and cmsgpack.unpack(meta[4])
if controls and (controls.perGroup or controls.unique) or (queue.due or 0) <= now then return 0 end
if queue.waiting + queue.delayed + queue.blocked - queue.parked >= tonumber(capacity) then return 0 end
if call('HMGET', RECEIPTS, token)[1] or id and call('HMGET', STATES, id)[1] then return 0 end

-- As groups.lua stores it.
local stored = call('HMGET', GROUPS, '')[1]
local group = stored and { cmsgpack.unpack(stored) } or { 0, 0, 0, 0, 0, 0, 0, 0, false, {}, {} }
local WAITING, WORKERS, HOLDING, MEMBER, SCOPE, LANES = 1, 6, 8, 9, 10, 11
local lanes = group[LANES]
if next(group[SCOPE]) or group[HOLDING] > 0 or #lanes > 4 or (lanes[1] or 0) ~= 0 then return 0 end

local serial, isFirst = queue.serial + 1, #lanes == 0
if isFirst then
  lanes = { 0, 0, (queue.clocks[0] or 0) + 1, serial + 1 }
  group[LANES], group[MEMBER] = lanes, struct.pack('>ddd', group[WORKERS], lanes[3], lanes[4])
  call('ZADD', TURNS, '0', group[MEMBER])
end
if not stored then call('ZADD', GROUP_NAMES, '0', '') end
lanes[2], group[WAITING], queue.waiting, queue.serial = lanes[2] + 1, group[WAITING] + 1, queue.waiting + 1, serial + 1
call('HSET', GROUPS, '', cmsgpack.pack(unpack(group)))

if id then
  call('HSET', RECORDS, id, text)
  call('HSET', STATES, id, cjson.encode({ state = 'waiting', serial = serial, size = #text, addedAt = now, readyAt = now }))
end
call('ZADD', LISTS, '0', 'waiting: ' .. struct.pack('>dd', MAX_PRIORITY, MIDDLE + serial) ..
  cmsgpack.pack(id and { id } or 0, 1, 'waiting', '', now) .. (id and '' or text))

if queue.counted or isFirst and queue.asleep then
  queue.asleep, queue.sleepUntil, queue.counted = false, 0, nil
  redis.pcall('PUBLISH', ARGV[3], 'work')
end
call('HSET', META, 'queue', cmsgpack.pack(queue))
call('ZADD', RECEIPT_ORDER, string.format('%.0f', now + RECEIPT_LIFE), token)
call('HSET', RECEIPTS, token, cmsgpack.pack(1))
return now
