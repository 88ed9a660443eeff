-- The ordered lists of ids, all in the sorted set LISTS, which sorts its members as bytes.
--
-- A member is a run of up to RUN ids, so most records cost it next to nothing:
--
--   NAME SPACE RANK SERIAL PAYLOAD
--
-- NAME is a state, a colon and a group. Each state but `waiting` has a twin of every run under the
-- state and a star, which lists all groups together. RANK is a time, or in a lane its priority. A
-- record's state has the SERIAL of its run, so it can leave from the middle. It leaves false in its
-- slot, so a cursor stays valid.

local RANK_DIGITS, SERIAL_DIGITS = 14, 15

-- Serials count up from here at the back of a list, and down at the front.
local MIDDLE = 5e14

-- The runs that this round knows, by serial; those to be written; and those that can still grow.
local known, changed, growing = {}, {}, {}

-- What the members of a list start with. `group` is false for all.
function lists.prefix(state, group)
  if group then return state .. ':' .. group .. ' ' end
  return state .. (state == 'waiting' and ':' or '* ')
end

function lists.rankText(rank)
  return string.format('%014.0f', rank)
end

local function rankOf(cohort)
  local state = cohort.state
  if state == 'waiting' then return MAX_PRIORITY - cohort.priority end
  if state == 'delayed' or cohort.parked then return cohort.readyAt or 0 end
  return state ~= 'dead' and cohort.endedAt or 0
end

local function positionOf(rank, serial)
  return string.format('%014.0f%015.0f', rank, MIDDLE + serial)
end

local function change(run)
  if not run.changed then changed[#changed + 1], run.changed = run, true end
end

local function writeMembers(command, run, payload)
  for _, group in ipairs(run.state == 'waiting' and { run.group } or { run.group, false }) do
    local member = lists.prefix(run.state, group) .. run.position .. payload
    if command == 'ZADD' then write(command, LISTS, '0', member) else write(command, LISTS, member) end
  end
end

function lists.finish()
  if #changed == 0 then return end
  for _, run in ipairs(changed) do
    if run.payload then writeMembers('ZREM', run, run.payload) end
  end
  for _, run in ipairs(changed) do
    run.changed, run.payload = false, run.count > 0 and
      cmsgpack.pack(run.ids, run.count, run.state, run.group, run.readyAt, run.size)
    if run.payload then writeMembers('ZADD', run, run.payload) end
  end
  changed, growing = {}, {}
end

-- Puts a cohort in the list of its state, and gives it the serial of its run.
function lists.add(cohort, atFront)
  local rank, ids, state, readyAt = rankOf(cohort), cohort.ids, cohort.state, cohort.readyAt or 0
  local name = state .. rank .. ':' .. cohort.group
  local run = not atFront and growing[name]
  if not run or #run.ids + #ids > RUN or run.readyAt ~= readyAt then
    local serial = atFront and -nextSerial() or nextSerial()
    run = {
      ids = {}, count = 0, state = state, group = cohort.group, priority = cohort.priority, readyAt = readyAt,
      size = 0, serial = serial, position = positionOf(rank, serial),
    }
    known[serial] = run
    change(run)
    -- The dead are paged by offset, so each has a run of its own.
    if not atFront and state ~= 'dead' then growing[name] = run end
  end
  local slots = run.ids
  local at = #slots
  for i = 1, #ids do slots[at + i] = ids[i] end
  run.count, run.size, cohort.serial = run.count + #ids, max(run.size, min(cohort.size, SMALL)), run.serial
end

-- Gives a member's run, and where in the member its position ends.
local function decode(member)
  local start = find(member, ' ', 1, true) + 1
  local stop = start + RANK_DIGITS + SERIAL_DIGITS - 1
  local serial = tonumber(sub(member, start + RANK_DIGITS, stop)) - MIDDLE
  if known[serial] then return known[serial], stop end
  local payload = sub(member, stop + 1)
  local ids, count, state, group, readyAt, size = cmsgpack.unpack(payload)
  known[serial] = {
    ids = ids, count = count, state = state, group = group, readyAt = readyAt, size = size, serial = serial,
    priority = state == 'waiting' and MAX_PRIORITY - tonumber(sub(member, start, start + RANK_DIGITS - 1)) or 0,
    position = sub(member, start, stop), payload = payload,
  }
  return known[serial], stop
end

-- Takes a cohort out of the list of its state. Its ids must be in the order of their run.
function lists.remove(cohort)
  local run, ids = known[cohort.serial], cohort.ids
  if not run then
    local start = lists.prefix(cohort.state, cohort.group) .. positionOf(rankOf(cohort), cohort.serial or 0)
    local member = read('ZRANGE', LISTS, '[' .. start, '(' .. start .. '\255', 'BYLEX')[1]
    if not member then return end
    run = decode(member)
  end
  local slots, at = run.ids, 1
  for slot = 1, #slots do
    if slots[slot] == ids[at] then slots[slot], at = false, at + 1 end
  end
  run.count = run.count - at + 1
  change(run)
end

-- Gives the cohorts of the first `limit` records of the lists that start with `prefix`, and a cursor
-- if more follow. A cursor is what follows the prefix in a member, up to its payload, and then two
-- digits for a slot. `terms` may have:
--
--   cursor    where to start
--   from      in place of that, the lowest rank
--   to        the highest rank
--   skip      how many runs to pass over
--   reverse   the last comes first
--   fitted    it stops at what fits the reply
function lists.page(prefix, limit, terms)
  lists.finish()
  local cursor, reverse = terms.cursor, terms.reverse
  local start = prefix .. (cursor and sub(cursor, 1, -3) or terms.from and lists.rankText(terms.from) or '')
  local from = reverse and '(' .. start .. '\255' or '[' .. start
  local to = reverse and '[' .. prefix or '(' .. prefix .. (terms.to and lists.rankText(terms.to) or '') .. '\255'
  local ids, runs, slots, keys, count, wanted, skip = {}, {}, {}, {}, 0, 2, terms.skip or 0
  while count <= limit do
    local members = reverse and read('ZRANGE', LISTS, from, to, 'BYLEX', 'REV', 'LIMIT', skip, wanted)
      or read('ZRANGE', LISTS, from, to, 'BYLEX', 'LIMIT', skip, wanted)
    local before = count
    for _, member in ipairs(members) do
      local run, stop = decode(member)
      local key, runIds = sub(member, 1, stop), run.ids
      local first = cursor and key == start and tonumber(sub(cursor, -2)) or reverse and #runIds or 1
      keys[run] = key
      for slot = first, reverse and 1 or #runIds, reverse and -1 or 1 do
        if runIds[slot] then
          count = count + 1
          ids[count], runs[count], slots[count] = runIds[slot], run, slot
          if count > limit then break end
        end
      end
      if count > limit then break end
    end
    if #members < wanted or count > limit then break end
    from, skip = '(' .. members[wanted], 0
    wanted = min(math.ceil((limit + 1 - count) * wanted / max(1, count - before)), 8 * wanted)
  end
  ids[limit + 1] = nil
  local found = cohorts.load(ids, runs)
  local after = (terms.fitted and cohorts.fit(found) or #ids) + 1
  if not runs[after] then return found end
  return found, sub(keys[runs[after]], #prefix + 1) .. string.format('%02d', slots[after])
end

-- The rank of the first run of a list that has at least this one.
function lists.firstRank(prefix, lowest)
  lists.finish()
  local from, to = '[' .. prefix .. lists.rankText(lowest), '(' .. prefix .. '\255'
  local member = read('ZRANGE', LISTS, from, to, 'BYLEX', 'LIMIT', 0, 1)[1]
  return member and tonumber(sub(member, #prefix + 1, #prefix + RANK_DIGITS)) or NEVER
end

-- Of two lists that are ranked by time, gives the prefix of the one with the earliest run, that time,
-- and the earliest time of the other. So a caller can go through both in order.
function lists.earlier(first, second)
  local a, b = lists.prefix(first), lists.prefix(second)
  local timeA, timeB = lists.firstRank(a, 1), lists.firstRank(b, 1)
  if timeA <= timeB then return a, timeA, timeB end
  return b, timeB, timeA
end

-- A cursor that passes over the rest of the rank that a cohort is in.
function lists.pastRank(prefix, cohort)
  local name = cohort.state == 'waiting' and lists.prefix('waiting', cohort.group) or prefix
  return sub(name, #prefix + 1) .. lists.rankText(rankOf(cohort)) .. '~00'
end
