-- Moves records between states, and keeps every list and count in step.
--
-- `queue.due` is the first time at which a delayed record or a parked job is due. It is absent when
-- that has to be looked up.

-- A state is stored as JSON, in which Lua writes 14 digits.
local LAST_TIME = 99999999999999

local function hasTimer(cohort)
  return cohort.state == 'delayed' or cohort.parked and cohort.readyAt
end

-- KEY_COUNTS has how many waiting and delayed records have each key. These are the counts that this
-- round knows, and the keys whose count it has changed.
local keyCounts, changedKeys = {}, {}

-- Reads the counts of these digests at one go.
function places.prefetchKeys(digests)
  local wanted = {}
  for i = 1, #digests do
    if not keyCounts[digests[i]] then wanted[#wanted + 1] = digests[i] end
  end
  for i, text in ipairs(fetch(KEY_COUNTS, wanted)) do keyCounts[wanted[i]] = text and tonumber(text) or 0 end
end

function places.keyCount(digest)
  if not keyCounts[digest] then places.prefetchKeys({ digest }) end
  return keyCounts[digest]
end

function places.countKey(digest, change)
  keyCounts[digest], changedKeys[digest] = (keyCounts[digest] or places.keyCount(digest)) + change, true
end

function places.finish()
  local freed = {}
  for digest in pairs(changedKeys) do
    local count = keyCounts[digest]
    if count > 0 then write('HSET', KEY_COUNTS, digest, count == 1 and '1' or count) else freed[#freed + 1] = digest end
  end
  if #freed > 0 then cohorts.deleteEach(KEY_COUNTS, freed) end
end

local function count(cohort, sign)
  local state, change = cohort.state, sign * #cohort.ids
  if state == 'done' or state == 'cancelled' then
    queue[state] = queue[state] + change
    return
  end
  local group = groups.named(cohort.group)
  if state == 'waiting' then
    local lane = groups.lane(group, cohort.priority)
    lane.front = nil
    groups.countIn(group, lane, change)
  else
    groups.count(group, state, change)
  end
  if cohort.parked then groups.count(group, 'parked', change) end
  if cohort.holdsGroup then groups.count(group, 'holding', change) end
  if cohort.digest and state ~= 'dead' then places.countKey(cohort.digest, change) end
end

-- Puts a cohort that is in no list into a state, and saves it.
function places.enter(cohort, state, atFront)
  cohort.state = state
  if cohort.token then cohort.token = nil end
  lists.add(cohort, atFront)
  count(cohort, 1)
  cohorts.save(cohort)
  if hasTimer(cohort) then
    queue.due = queue.due and min(queue.due, cohort.readyAt)
    wake.noteDue(cohort.readyAt)
  end
  -- A cheaper record at the front may fit a rate.
  if atFront then mayHaveWork = true end
  if queue.counted and (state == 'waiting' or state == 'delayed') then wake.now() end
end

-- Puts `count` inline records at the back of a lane.
function places.addInline(group, priority, readyAt, text, count)
  local lane = groups.lane(group, priority)
  lane.front = nil
  lists.addInline(group.name, priority, readyAt, text, count)
  groups.countIn(group, lane, count)
  if queue.counted then wake.now() end
end

-- Takes a cohort that is not active out of its state.
function places.leave(cohort)
  lists.remove(cohort)
  count(cohort, -1)
  if hasTimer(cohort) and cohort.readyAt == queue.due then queue.due = nil end
  if cohort.state == 'waiting' then mayHaveWork = true end
  cohort.parked = nil
end

-- The same for one that will not wait again.
function places.withdraw(cohort)
  places.leave(cohort)
  if cohort.debouncedAt then places.endDebounce(cohort) end
  wake.madeRoomIn(groups.named(cohort.group))
  mayBeIdle = true
end

-- KEY_COUNTS also has, under this field, the id of the record that a push of a key replaces.
function places.debounceField(digest)
  return digest .. ' debounced'
end

function places.endDebounce(cohort)
  write('HDEL', KEY_COUNTS, places.debounceField(cohort.digest))
  cohort.debouncedAt = nil
end

-- Sets a cohort aside in a state until a time, if there is one.
function places.postpone(cohort, state, time)
  cohort.readyAt = time and min(time, LAST_TIME)
  places.enter(cohort, state)
end

-- Delays a cohort, or if its time has come puts it in its lane: at the front if its group waits for it.
function places.schedule(cohort, time)
  if time > now then return places.postpone(cohort, 'delayed', time) end
  local atFront = cohort.holdsGroup
  cohort.readyAt, cohort.holdsGroup = time, nil
  places.enter(cohort, 'waiting', atFront)
end

-- Puts cohorts at the front of their lanes, in this order. That is also the order of new lanes' turns.
function places.prepend(list)
  for _, cohort in ipairs(list) do groups.lane(groups.named(cohort.group), cohort.priority) end
  for i = #list, 1, -1 do
    list[i].readyAt = now
    places.enter(list[i], 'waiting', true)
  end
end

function places.nextDue()
  queue.due = queue.due or select(2, lists.earlier('delayed', 'blocked'))
  return queue.due
end

-- Those that are due together were released together, and keep their order at the front.
local function promoteAll(due)
  local together = {}
  for i, cohort in ipairs(due) do
    local time = cohort.readyAt
    places.leave(cohort)
    groups.lane(groups.named(cohort.group), cohort.priority)
    if cohort.holdsGroup then together[#together + 1] = cohort else places.schedule(cohort, time) end
    if #together > 0 and (not due[i + 1] or due[i + 1].readyAt ~= time) then
      for at = #together, 1, -1 do places.schedule(together[at], time) end
      together = {}
    end
  end
end

-- However many calls a round has, it promotes no more than this.
local promotable = PORTION

-- Puts due records in their lanes.
function places.promote()
  while promotable > 0 and places.nextDue() <= now do
    local prefix, _, other = lists.earlier('delayed', 'blocked')
    local due = lists.page(prefix, promotable, { from = 1, to = min(now, other) })
    for _, cohort in ipairs(due) do promotable = promotable - #cohort.ids end
    promoteAll(due)
    queue.due = nil
  end
end
