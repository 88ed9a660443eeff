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
--
-- A run of inline records (see cohorts.lua) has no slots. Their texts follow the payload, with NUL
-- between, and leave only from the front: `gone` counts those. In memory the first is at `at` in `text`.
-- Such a run has all that a claim asks of a cohort, so no text is looked at alone.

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

local function setText(run, text, at)
  run.text, run.at, run.size = text, at, math.ceil((#text - at + 1) / run.count)
end

local function encode(run)
  local head = run.state .. ':' .. run.group .. ' ' .. positionOf(run.rank, run.serial) ..
    cmsgpack.pack(run.gone or run.ids, run.count, run.state, run.group, run.readyAt)
  if not run.gone then return head end
  if not run.text then setText(run, run.added[2] and table.concat(run.added, '\0') or run.added[1], 1) end
  return head .. (run.at == 1 and run.text or sub(run.text, run.at))
end

function lists.finish()
  if #changed == 0 then return end
  for _, run in ipairs(changed) do
    if run.member then write('ZREM', LISTS, run.member, run.state ~= 'waiting' and twinOf(run) or nil) end
  end
  for _, run in ipairs(changed) do
    run.changed, run.member = false, run.count > 0 and encode(run)
    if run.member then write('ZADD', LISTS, '0', run.member) end
    if run.member and run.state ~= 'waiting' then write('ZADD', LISTS, '0', twinOf(run)) end
  end
  changed, growing = {}, {}
end

-- `slots` is a list, or of an inline run how many have gone.
local function makeRun(member, rank, serial, slots, count, state, group, readyAt)
  local gone = type(slots) == 'number' and slots
  known[serial] = cohorts.make({
    member = member, rank = rank, serial = serial, gone = gone, count = count, state = state, group = group,
    priority = state == 'waiting' and MAX_PRIORITY - rank or 0, readyAt = readyAt, changed = false,
  }, not gone and slots)
  return known[serial]
end

-- Puts a cohort in the list of its state, and gives it the serial of its run.
function lists.add(cohort, atFront)
  local rank, ids, state, readyAt = rankOf(cohort), cohort.ids, cohort.state, cohort.readyAt or 0
  local run = not atFront and growing[cohort.group]
  if not (run and run.ids and run.state == state and run.rank == rank and run.readyAt == readyAt and #run.ids + #ids <= RUN) then
    run = makeRun(false, rank, atFront and -nextSerial() or nextSerial(), {}, 0, state, cohort.group, readyAt)
    change(run)
    -- The dead are paged by offset, so each has a run of its own.
    growing[cohort.group] = not atFront and state ~= 'dead' and run
  end
  local slots = run.ids
  local at = #slots
  for i = 1, #ids do slots[at + i] = ids[i] end
  run.count, cohort.serial = run.count + #ids, run.serial
end

-- Puts `count` inline records at the back of a lane. Those with keys and those without, which start
-- otherwise, share no run. Until a run is written, its `size` is that of all.
function lists.addInline(group, priority, readyAt, text, count)
  local run = growing[group]
  local isAlike = run and run.gone and run.priority == priority and run.readyAt == readyAt and
    sub(run.added[1], 1, 3) == sub(text, 1, 3)
  if not isAlike or run.count + count > RUN or run.size + #text > RUN_TEXT then
    run = makeRun(false, MAX_PRIORITY - priority, nextSerial(), 0, 0, 'waiting', group, readyAt)
    run.added, growing[group] = {}, run
    change(run)
  end
  run.added[#run.added + 1], run.count, run.size = text, run.count + count, run.size + #text
end

local function decode(member)
  local start = find(member, ' ', 1, true) + 1
  local rank, serial = struct.unpack('>dd', member, start)
  if known[serial - MIDDLE] then return known[serial - MIDDLE] end
  local payloadEnd, slots, count, state, group, readyAt = cmsgpack.unpack_limit(member, 5, start + POSITION_BYTES - 1)
  local run = makeRun(member, rank, serial - MIDDLE, slots, count, state, group, readyAt)
  if run.gone then setText(run, member, payloadEnd + 1) end
  if state ~= 'waiting' then run.member = lists.prefix(state, group) .. sub(member, start) end
  return run
end

-- What is in each slot of a run.
function lists.slotsOf(run)
  if not run.ids then
    run.ids = {}
    for slot = 1, run.gone do run.ids[slot] = false end
    cohorts.split(run.text, run.at, run.ids)
  end
  return run.ids
end

-- Takes the first `count` records out of an inline run, and gives their text.
function lists.takeInline(run, count)
  local text, from, to = run.text, run.at, run.at
  for _ = 1, count < run.count and count or 0 do to = find(text, '\0', to, true) + 1 end
  run.at, run.gone, run.count, run.ids = to, run.gone + count, run.count - count, false
  change(run)
  return sub(text, from, run.count > 0 and to - 2 or -1)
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
  if run.gone then return lists.takeInline(run, #ids) end
  local slots, at = run.ids, 1
  for slot = 1, #slots do
    if slots[slot] == ids[at] then slots[slot], at = false, at + 1 end
    if not ids[at] then break end
  end
  run.count = run.count - at + 1
  change(run)
end

-- Gives the first runs between two bounds, enough for `limit` records besides those of the run `begun`.
-- It passes over `skip` runs.
local function readRuns(from, to, limit, begun, reverse, skip)
  lists.finish()
  local runs, count, wanted = {}, 0, math.ceil(limit / RUN)
  while true do
    -- Redis would print a number as a double, which takes longer than the read.
    local offset, most = skip or '0', wanted == 1 and '1' or wanted
    local members = reverse and read('ZRANGE', LISTS, from, to, 'BYLEX', 'REV', 'LIMIT', offset, most)
      or read('ZRANGE', LISTS, from, to, 'BYLEX', 'LIMIT', offset, most)
    local before = count
    for i = 1, #members do
      local run = decode(members[i])
      runs[#runs + 1], count = run, run.serial == begun and count or count + run.count
      if count >= limit then return runs end
    end
    if #members < wanted then return runs end
    local last = members[wanted]
    from, skip = '(' .. sub(last, 1, find(last, ' ', 1, true) + POSITION_BYTES) .. (reverse and '' or '\255'), nil
    wanted = min(math.ceil((limit - count) * wanted / max(1, count - before)), 32 * wanted)
  end
end

-- Appends to `ids` those of a run from a slot on, and the run to `sources` for each. If that would make
-- more than `limit`, it gives the slot that is next.
local function gather(run, slot, reverse, limit, ids, sources)
  local slots, count = lists.slotsOf(run), #ids
  for at = slot or reverse and #slots or 1, reverse and 1 or #slots, reverse and -1 or 1 do
    if slots[at] then
      if count == limit then return at end
      count = count + 1
      ids[count], sources[count] = slots[at], run
    end
  end
end

-- Gives about `limit` records of a lane, as cohorts and inline runs, and the serial and the slot at which
-- the next call goes on.
function lists.front(group, priority, limit, serial, slot)
  local start = 'waiting:' .. group .. ' ' .. pack('>d', MAX_PRIORITY - priority)
  local from = serial and '[' .. start .. pack('>d', MIDDLE + serial) or '[' .. start
  local found, ids, sources = {}
  for _, run in ipairs(readRuns(from, '(' .. start .. '\255', limit, slot and serial)) do
    if run.gone then
      if ids then cohorts.load(ids, sources, found) end
      found[#found + 1], ids, slot = run, nil, nil
    else
      if not ids then ids, sources = {}, {} end
      slot = gather(run, run.serial == serial and slot, false, limit, ids, sources)
    end
    serial = slot and run.serial or run.serial + 1
    if slot then break end
  end
  return ids and cohorts.load(ids, sources, found) or found, serial, slot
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
  serial, slot = tonumber(serial or ''), tonumber(slot or '')
  local ids, runs = {}, {}
  for _, run in ipairs(readRuns(from, to, limit + 1, serial, terms.reverse, terms.skip)) do
    gather(run, run.serial == serial and slot, terms.reverse, limit + 1, ids, runs)
  end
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
