import { hash } from 'node:crypto'
import { FORMAT_VERSION, NO_KEY } from '../format.js'
import { STEP } from '../records.js'

/** The keys of a queue, in the order in which the script takes them. Receipts' keys follow. */
export const QUEUE_KEYS = [
  'meta',
  'waiting',
  'delayed',
  'keys',
  'leases',
  'held',
  'unsettled',
  'dead',
  'dead-order',
] as const

/** How long the answer to a call is kept, in case the call is repeated. */
const RECEIPT_TIME = 60_000

/** A Lua script, and the name that Redis caches it under. */
export interface Script {
  readonly source: string
  readonly sha: string
}

// ARGV[1] is the channel for hints, and ARGV[2] a JSON list of calls. The rest are texts, which
// the calls use up in order: an item is never decoded here. The reply is whether the queue had to
// be created, then an answer for each call.
//
// Lua prints a large number with an exponent, so a number becomes text only through %.0f. And
// `unpack` fails near 8,000 values, so lists go to Redis a step at a time.
const QUEUE = `
local meta, waiting, delayed, keys, leases, held, unsettled, dead, deadOrder = unpack(KEYS, 1, 9)
local call, match, STEP = redis.call, string.match, ${STEP}

local version = call('HGET', meta, 'version')
if not version then
  call('HSET', meta, 'version', '${FORMAT_VERSION}')
elseif version ~= '${FORMAT_VERSION}' then
  return redis.error_reply('POOLFORMAT ' .. version)
end

local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local function digits(number) return string.format('%.0f', number) end
local stamp = digits(now)
local hints = {}

local used = 2
local function nextText()
  used = used + 1
  return ARGV[used]
end

-- Gives the digest of an entry's key and its maxBatch, or nothing if it is damaged.
local function header(entry)
  -- The usual case, told without a pattern: after the time and the id, no key and no limit.
  if string.sub(entry, 35, 39) == ' ${NO_KEY} 0 ' then return '${NO_KEY}', '0' end
  return match(entry, '^%d+ [%w_-]+ ([%w_-]+) (%d+) %d+ %d+ %d+ %d+[^\\n]*\\n')
end

local function countKey(key, change)
  if key and key ~= '${NO_KEY}' and call('HINCRBY', keys, key, change) <= 0 then
    call('HDEL', keys, key)
  end
end

local function size()
  return call('LLEN', waiting) + call('ZCARD', delayed)
end

local function firstScore(set)
  return tonumber(call('ZRANGE', set, 0, 0, 'WITHSCORES')[2]) or math.huge
end

-- Whoever saw records waiting will claim again unasked. So only the first of them needs a hint.
local function push(command, entries)
  for from = 1, #entries, STEP do
    local to = math.min(from + STEP - 1, #entries)
    if call(command, waiting, unpack(entries, from, to)) == to then hints.work = true end
  end
end

local function prepend(entries)
  local reversed = {}
  for i = #entries, 1, -1 do reversed[#reversed + 1] = entries[i] end
  push('LPUSH', reversed)
end

local function postpone(text, delay)
  local due = digits(now + delay)
  if not hints.work and now + delay < firstScore(delayed) then hints.work = true end
  call('ZADD', delayed, due, due .. text)
end

local function keyOf(text)
  return match(text, '^ %S+ (%S+)')
end

local function endLease(token)
  call('ZREM', leases, token)
  call('HDEL', held, token)
  call('HDEL', unsettled, token)
end

local function madeRoom()
  if call('HDEL', meta, 'refused') == 1 then hints.room = true end
end

local function promote()
  local due = call('ZRANGE', delayed, '-inf', stamp, 'BYSCORE', 'LIMIT', 0, STEP)
  push('RPUSH', due)
  call('ZREMRANGEBYRANK', delayed, 0, #due - 1)
end

local function takeBackLeases()
  local lost = {}
  for _, token in ipairs(call('ZRANGE', leases, '-inf', stamp, 'BYSCORE', 'LIMIT', 0, 100)) do
    local packed, marks = call('HGET', held, token), call('HGET', unsettled, token)
    if packed and marks then
      local _, count = string.gsub(marks, '1', '1')
      for i, entry in ipairs(cmsgpack.unpack(packed)) do
        if string.byte(marks, i) == 49 then
          local key = header(entry)
          local before, was, after = match(entry, '^%d+( %S+ %S+ %d+ )(%d+)(.*)$')
          if key and before then
            entry = stamp .. before .. (was == '0' and count or was) .. after
            countKey(key, 1)
          end
          lost[#lost + 1] = entry
        end
      end
    end
    endLease(token)
  end
  prepend(lost)
end

local function take(max)
  local entries = {}
  -- The first record may allow only a small claim. Then the others need not be read.
  local first = call('LINDEX', waiting, 0)
  if not first then return entries end
  local limit = select(2, header(first)) or '0'
  if limit ~= '0' then max = math.min(max, tonumber(limit)) end
  for i, entry in ipairs(max == 1 and { first } or call('LRANGE', waiting, 0, max - 1)) do
    local key, maxBatch = header(entry)
    if (maxBatch or '0') ~= limit then break end
    if key ~= '${NO_KEY}' then countKey(key, -1) end
    entries[i] = entry
  end
  call('LTRIM', waiting, #entries, -1)
  return entries
end

local calls = {}

-- Answers with a letter for each record: added, duplicate or full.
function calls.add(count, capacity, keyed, delays)
  local room, entries, results = capacity - size(), {}, {}
  for i = 1, count do
    local text = nextText()
    local key = keyed and keyOf(text)
    if key and key ~= '${NO_KEY}' and call('HEXISTS', keys, key) == 1 then
      results[i] = 'd'
    elseif room <= 0 then
      results[i] = 'f'
    else
      results[i], room = 'a', room - 1
      if key then countKey(key, 1) end
      if delays and delays[i] > 0 then
        postpone(text, delays[i])
      else
        entries[#entries + 1] = stamp .. text
      end
    end
  end
  push('RPUSH', entries)
  local answer = table.concat(results)
  if string.find(answer, 'f', 1, true) then call('HSET', meta, 'refused', 1) end
  return answer, not string.find(answer, 'a', 1, true)
end

function calls.claim(token, max, leaseTime)
  local packed, entries = call('HGET', held, token)
  local nextDelayed, nextLease = firstScore(delayed), firstScore(leases)
  if packed then
    entries = cmsgpack.unpack(packed)
  else
    if nextDelayed <= now then
      promote()
      nextDelayed = firstScore(delayed)
    end
    if nextLease <= now then
      takeBackLeases()
      nextLease = firstScore(leases)
    end
    entries = take(max)
    if #entries > 0 then
      call('HSET', held, token, cmsgpack.pack(entries))
      call('HSET', unsettled, token, string.rep('1', #entries))
      madeRoom()
    end
  end
  local left = call('LLEN', waiting)
  if #entries > 0 then
    call('ZADD', leases, digits(now + leaseTime), token)
    nextLease = math.min(nextLease, now + leaseTime)
    -- A damaged record cannot say which key it took. But in an empty queue, every key is free.
    if left == 0 and nextDelayed == math.huge then call('UNLINK', keys) end
  end
  local due = math.min(nextDelayed, nextLease)
  return { now, left, due == math.huge and -1 or math.max(0, due - now), entries }
end

function calls.renew(token, leaseTime)
  if not call('ZSCORE', leases, token) then return 0 end
  call('ZADD', leases, digits(now + leaseTime), token)
  return 1
end

-- A place counts from 1 within the lease. A move is a place, its outcome and a delay, and has a text.
function calls.settle(token, done, moves)
  local text = call('HGET', unsettled, token)
  if not text then
    used = used + #moves
    return 0
  end
  local marks, back, front = { string.byte(text, 1, -1) }, {}, {}
  for _, move in ipairs(moves) do
    local place, kind, delay, entry = move[1], move[2], move[3], nextText()
    if marks[place] == 49 then
      marks[place] = 48
      if kind == 'dead' then
        call('HINCRBY', meta, 'serial', 1)
        local id = call('HGET', meta, 'serial')
        call('HSET', dead, id, stamp .. entry)
        call('ZADD', deadOrder, id, id)
      else
        countKey(keyOf(entry), 1)
        if kind == 'release' then
          front[#front + 1] = stamp .. entry
        elseif delay > 0 then
          postpone(entry, delay)
        else
          back[#back + 1] = stamp .. entry
        end
      end
    end
  end
  for i = 1, #done do marks[done[i]] = 48 end
  push('RPUSH', back)
  prepend(front)
  text = string.char(unpack(marks))
  if string.find(text, '1', 1, true) then
    call('HSET', unsettled, token, text)
  else
    endLease(token)
    if call('EXISTS', waiting, delayed, leases) == 0 then hints.idle = true end
  end
  return 1
end

function calls.has(key)
  return call('HEXISTS', keys, key)
end

function calls.counts()
  local _, active = string.gsub(table.concat(call('HVALS', unsettled)), '1', '1')
  return { call('LLEN', waiting), call('ZCARD', delayed), active, call('ZCARD', deadOrder) }
end

function calls.clear()
  local cleared = size()
  call('UNLINK', waiting, delayed, keys)
  madeRoom()
  hints.idle = true
  return cleared
end

function calls.listDead(offset, limit)
  local page = {}
  for i, id in ipairs(call('ZRANGE', deadOrder, digits(offset), digits(offset + limit - 1))) do
    page[i] = { id, call('HGET', dead, id) or '' }
  end
  return page
end

-- Without ids it takes a step's worth of those up to 'last'. Answers with the count, and 'last'.
function calls.takeDead(revive, ids, last)
  last = last or call('HGET', meta, 'serial') or '0'
  local taken, entries = 0, {}
  for _, id in ipairs(ids or call('ZRANGE', deadOrder, '-inf', last, 'BYSCORE', 'LIMIT', 0, STEP)) do
    if call('ZREM', deadOrder, id) == 1 then
      taken = taken + 1
      if revive then
        local text = call('HGET', dead, id) or ''
        entries[taken] = stamp .. (match(text, '^[^\\n]*\\n(.*)$') or text)
        countKey(header(entries[taken]), 1)
      end
      call('HDEL', dead, id)
    end
  end
  push('RPUSH', entries)
  return { taken, last }
end

function calls.open()
  return 0
end

local reply = { version and 0 or 1 }
for i, step in ipairs(cjson.decode(ARGV[2])) do
  local name, receipt, texts = step[1], KEYS[step[2]], step[3]
  local kept = receipt and call('GET', receipt)
  if kept then
    used = used + texts
    reply[i + 1] = cmsgpack.unpack(kept)
  else
    local answer, changedNothing = calls[name](unpack(step, 4))
    if receipt and not changedNothing then
      call('SET', receipt, cmsgpack.pack(answer), 'PX', ${RECEIPT_TIME})
    end
    reply[i + 1] = answer
  end
end
-- A user who may not publish must still get the reply: what was written stays written.
for hint in pairs(hints) do redis.pcall('PUBLISH', ARGV[1], hint) end
return reply
`

function script(flags: string, body: string): Script {
  const source = `#!lua${flags}\n${body}`
  return { source, sha: hash('sha1', source) }
}

/** Runs calls that add records. A server that is out of memory refuses it before it starts. */
export const GROWING = script('', QUEUE)

/** Runs any other calls, also when the server is out of memory, so that a full one can drain. */
export const DRAINING = script(' flags=allow-oom', QUEUE)

/** Notes a queue's name and kind. */
export const REGISTER = script(
  ' flags=allow-oom',
  `return redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])`,
)

/** Reads the names and kinds. As a script, its reply has one shape whatever a client's protocol. */
export const LIST = script(' flags=no-writes', `return redis.call('HGETALL', KEYS[1])`)
