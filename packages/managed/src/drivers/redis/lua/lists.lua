-- The ordered lists of ids, all in the sorted set LISTS, which sorts its members as bytes.
--
-- A member is a run of up to RUN ids, so most records cost it next to nothing:
--
--   NAME SPACE RANK SERIAL PAYLOAD
--
-- NAME is a state, a colon and a group. Each state but `waiting` has a twin of every run under the
-- state and a star, which lists all groups together. RANK is a time, or in a lane its priority. It
-- and SERIAL are doubles: big-endian and not negative, they sort as bytes. Serials count up from MIDDLE
-- at the back of a list, and down at the front. A record's state has the serial of its run, so it can
-- leave from the middle. It leaves false in its slot, so a cursor stays valid.

local pack, POSITION_BYTES = struct.pack, 16

-- The runs that this round knows, by serial; those to be written; and those that can still grow.
local known, changed, growing = {}, {}, {}

-- What the members of a list start with. `group` is false for all.
function lists.prefix(state, group)
  if group then return state .. ':' .. group .. ' ' end
  return state .. (state == 'waiting' and ':' or '* ')
end

local function rankOf(cohort)
  local state = cohort.state
  if state == 'waiting' then return MAX_PRIORITY - cohort.priority end
  if state == 'delayed' or cohort.parked then return cohort.readyAt or 0 end
  return state ~= 'dead' and cohort.endedAt or 0
end

local function positionOf(rank, serial)
  return pack('>dd', rank, MIDDLE + serial)
end

local function change(run)
  if not run.changed then changed[#changed + 1], run.changed = run, true end
end

local function twinOf(run)
  return lists.prefix(run.state) .. sub(run.member, #run.state + #run.group + 3)
end

function lists.finish()
  if #changed == 0 then return end
  for _, run in ipairs(changed) do
    if run.member then write('ZREM', LISTS, run.member, run.state ~= 'waiting' and twinOf(run) or nil) end
  end
  for _, run in ipairs(changed) do
    run.changed, run.member = false, run.count > 0 and run.state .. ':' .. run.group .. ' ' ..
      positionOf(run.rank, run.serial) .. cmsgpack.pack(run.ids, run.count, run.state, run.group, run.readyAt, run.size)
    if run.member then write('ZADD', LISTS, '0', run.member) end
    if run.member and run.state ~= 'waiting' then write('ZADD', LISTS, '0', twinOf(run)) end
  end
  changed, growing = {}, {}
end

local function makeRun(member, rank, serial, ids, count, state, group, readyAt, size)
  known[serial] = {
    member = member, rank = rank, serial = serial, ids = ids, count = count, state = state, group = group,
    readyAt = readyAt, size = size, priority = state == 'waiting' and MAX_PRIORITY - rank or 0, changed = false,
  }
  return known[serial]
end

-- Puts a cohort in the list of its state, and gives it the serial of its run.
function lists.add(cohort, atFront)
  local rank, ids, state, readyAt = rankOf(cohort), cohort.ids, cohort.state, cohort.readyAt or 0
  local run = not atFront and growing[cohort.group]
  if not (run and run.state == state and run.rank == rank and run.readyAt == readyAt and #run.ids + #ids <= RUN) then
    run = makeRun(false, rank, atFront and -nextSerial() or nextSerial(), {}, 0, state, cohort.group, readyAt, 0)
    change(run)
    -- The dead are paged by offset, so each has a run of its own.
    growing[cohort.group] = not atFront and state ~= 'dead' and run
  end
  local slots = run.ids
  local at = #slots
  for i = 1, #ids do slots[at + i] = ids[i] end
  run.count, run.size, cohort.serial = run.count + #ids, max(run.size, min(cohort.size, SMALL)), run.serial
end

local function decode(member)
  local start = find(member, ' ', 1, true) + 1
  local rank, serial = struct.unpack('>dd', member, start)
  if known[serial - MIDDLE] then return known[serial - MIDDLE] end
  local run = makeRun(member, rank, serial - MIDDLE, select(2, cmsgpack.unpack_limit(member, 6, start + POSITION_BYTES - 1)))
  if sub(member, start - 2, start - 2) == '*' then run.member = lists.prefix(run.state, run.group) .. sub(member, start) end
  return run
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

-- Gives up to `limit` ids between two bounds, and the run of each. It passes over `skip` runs and then
-- `pass` ids, and in the run `serial` it starts at `slot`.
local function readIds(from, to, limit, reverse, skip, pass, serial, slot)
  lists.finish()
  local ids, runs, count, wanted = {}, {}, -pass, 1
  while true do
    -- Redis would print a number as a double, which takes longer than the read.
    local offset, most = skip or '0', wanted == 1 and '1' or wanted
    local members = reverse and read('ZRANGE', LISTS, from, to, 'BYLEX', 'REV', 'LIMIT', offset, most)
      or read('ZRANGE', LISTS, from, to, 'BYLEX', 'LIMIT', offset, most)
    local before = count
    for i = 1, #members do
      local run = decode(members[i])
      local slots = run.ids
      for at = run.serial == serial and slot or reverse and #slots or 1, reverse and 1 or #slots, reverse and -1 or 1 do
        if slots[at] then
          count = count + 1
          if count > 0 then ids[count], runs[count] = slots[at], run end
          if count == limit then return ids, runs end
        end
      end
    end
    if #members < wanted then return ids, runs end
    local last = members[wanted]
    from, skip = '(' .. sub(last, 1, find(last, ' ', 1, true) + POSITION_BYTES) .. (reverse and '' or '\255'), nil
    wanted = min(math.ceil((limit - count) * wanted / max(1, count - before)), 32 * wanted)
  end
end

-- The cohorts of `limit` records of a lane, after its first `pass`.
function lists.front(group, priority, limit, pass)
  local start = 'waiting:' .. group .. ' ' .. pack('>d', MAX_PRIORITY - priority)
  return cohorts.load(readIds('[' .. start, '(' .. start .. '\255', limit, false, nil, pass))
end

local function cursorAt(rank, serial, slot, group)
  return digits(rank) .. ' ' .. digits(serial) .. ' ' .. slot .. ' ' .. group
end

-- Gives the cohorts of the first `limit` records of the lists that start with `prefix`, and a cursor
-- if more follow. `terms` may have:
--
--   cursor    where to start
--   from      in place of that, the lowest rank
--   to        the highest rank
--   skip      how many runs to pass over
--   reverse   the last comes first
--   fitted    it stops at what fits the reply
function lists.page(prefix, limit, terms)
  local rank, serial, slot, group = match(terms.cursor or '', '^(%d+) (-?%d+) (%d+) (.*)$')
  local start = prefix .. (terms.from and pack('>d', terms.from) or '')
  if rank then
    start = (prefix == lists.prefix('waiting') and prefix .. group .. ' ' or prefix) .. positionOf(rank, serial)
  end
  local from, to = '[' .. start, '(' .. prefix .. (terms.to and pack('>d', terms.to) or '') .. '\255'
  if terms.reverse then from, to = '(' .. start .. '\255', '[' .. prefix end
  local ids, runs = readIds(from, to, limit + 1, terms.reverse, terms.skip, 0, tonumber(serial or ''), tonumber(slot or ''))
  local found = cohorts.load({ unpack(ids, 1, min(limit, #ids)) }, runs)
  local after = (terms.fitted and cohorts.fit(found) or limit) + 1
  local run = runs[after]
  for at, id in ipairs(run and run.ids or NONE) do
    if id == ids[after] then return found, cursorAt(run.rank, run.serial, at, run.group) end
  end
  return found
end

-- A cursor that passes over the rest of the rank that a cohort is in.
function lists.pastRank(cohort)
  return cursorAt(rankOf(cohort), MIDDLE, 1, cohort.group)
end

-- The time of the first run of a list that has one.
local function firstTime(state)
  if queue[state] == 0 then return NEVER end
  lists.finish()
  local prefix = lists.prefix(state)
  local member = read('ZRANGE', LISTS, '[' .. prefix .. pack('>d', 1), '(' .. prefix .. '\255', 'BYLEX', 'LIMIT', '0', '1')[1]
  return member and struct.unpack('>d', member, #prefix + 1) or NEVER
end

-- Of two lists that are ranked by time, gives the prefix of the one with the earliest run, that time,
-- and the earliest time of the other. So a caller can go through both in order.
function lists.earlier(first, second)
  local a, b = firstTime(first), firstTime(second)
  return lists.prefix(a <= b and first or second), min(a, b), max(a, b)
end
