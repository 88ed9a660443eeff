-- What is kept of each group. A round reads a group once, changes it in memory, and writes it at its
-- end. A group has:
--
--   waiting, delayed, blocked, active, dead   how many records are in each state
--   workers    how many batches are under leases
--   parked     how many of its delayed and blocked jobs count toward no capacity
--   holding    how many of those it waits for
--   lanes      those with records, the highest priority first: priority, count, turn and serial
--   member     its member of TURNS, or false
--   scope      what few groups have: overrides and their json, pausedUntil, the windows rate and
--              costRate, refused, and its scores holdUntil and expiresAt

-- A smaller share would let one turn move its priority's clock so far that others' were lost in rounding.
local MIN_SHARE = 1e-6

-- The groups that this round has decoded, and the stored form of those that it has fetched.
local loaded, stored = {}, {}

local toSave = {}

-- Those that are to be put in their place among the turns.
groups.toIndex = {}

function groups.prefetch(names)
  local wanted = {}
  for _, name in ipairs(names) do
    if stored[name] == nil then wanted[#wanted + 1], stored[name] = name, false end
  end
  for i, packed in ipairs(fetch(GROUPS, wanted)) do stored[wanted[i]] = packed end
end

function groups.named(name)
  if loaded[name] then return loaded[name] end
  if stored[name] == nil then stored[name] = read('HMGET', GROUPS, name)[1] end
  local waiting, delayed, blocked, active, dead, workers, parked, holding = 0, 0, 0, 0, 0, 0, 0, 0
  local member, scope, flat, lanes = false, nil, NONE, {}
  if stored[name] then
    waiting, delayed, blocked, active, dead, workers, parked, holding, member, scope, flat = cmsgpack.unpack(stored[name])
  end
  for at = 1, #flat, 4 do
    lanes[#lanes + 1] = { priority = flat[at], count = flat[at + 1], turn = flat[at + 2], serial = flat[at + 3], front = false }
  end
  loaded[name] = {
    name = name, waiting = waiting, delayed = delayed, blocked = blocked, active = active, dead = dead,
    workers = workers, parked = parked, holding = holding, member = member, scope = scope or {}, lanes = lanes,
    toIndex = false, toSave = false,
  }
  return loaded[name]
end

local function encode(group)
  local flat = {}
  for i, lane in ipairs(group.lanes) do
    flat[4 * i - 3], flat[4 * i - 2], flat[4 * i - 1], flat[4 * i] = lane.priority, lane.count, lane.turn, lane.serial
  end
  return cmsgpack.pack(group.waiting, group.delayed, group.blocked, group.active, group.dead, group.workers,
    group.parked, group.holding, group.member, group.scope, flat)
end

function groups.touch(group)
  if group.toIndex then return end
  groups.toIndex[#groups.toIndex + 1], group.toIndex = group, true
  if not group.toSave then toSave[#toSave + 1], group.toSave = group, true end
end

function groups.count(group, name, change)
  group[name], queue[name] = group[name] + change, queue[name] + change
  groups.touch(group)
end

function groups.shareOf(group)
  local overrides = group.scope.overrides
  return overrides and overrides.share and max(overrides.share, MIN_SHARE) or 1
end

-- A new lane starts a stride past the clock too, or newcomers would starve a backlog.
function groups.giveNextTurn(group, lane)
  lane.turn, lane.serial = (queue.clocks[lane.priority] or 0) + 1 / groups.shareOf(group), nextSerial()
end

-- Finds a lane, or makes it.
function groups.lane(group, priority)
  local lanes, at = group.lanes, 1
  while lanes[at] and lanes[at].priority > priority do at = at + 1 end
  if lanes[at] and lanes[at].priority == priority then return lanes[at] end
  local lane = { priority = priority, count = 0, turn = 0, serial = 0, front = false }
  groups.giveNextTurn(group, lane)
  table.insert(lanes, at, lane)
  return lane
end

-- Counts waiting records into or out of a lane, which goes when it is empty.
function groups.countIn(group, lane, change)
  lane.count = lane.count + change
  groups.count(group, 'waiting', change)
  for at = 1, lane.count <= 0 and #group.lanes or 0 do
    if group.lanes[at] == lane then return table.remove(group.lanes, at) end
  end
end

function groups.hasRecords(group)
  return group.waiting + group.delayed + group.blocked + group.active + group.dead > 0
end

-- Writes the groups that have changed, and deletes those with nothing to remember.
function groups.finish()
  if #toSave == 0 then return end
  turns.index()
  local deleted = {}
  for _, group in ipairs(toSave) do
    local name = group.name
    local packed = (groups.hasRecords(group) or next(group.scope) ~= nil) and encode(group)
    if packed and packed ~= stored[name] then write('HSET', GROUPS, name, packed) end
    if packed and not stored[name] then write('ZADD', GROUP_NAMES, '0', name) end
    if stored[name] and not packed then deleted[#deleted + 1] = name end
    stored[name], group.toSave = packed, false
  end
  toSave = {}
  for _, name in ipairs(deleted) do
    write('HDEL', GROUPS, name)
    write('ZREM', GROUP_NAMES, name)
  end
end

-- The names of up to `limit` groups from a bound on. Those groups are fetched.
function groups.namesFrom(bound, limit)
  groups.finish()
  local names = read('ZRANGE', GROUP_NAMES, bound, '+', 'BYLEX', 'LIMIT', 0, limit)
  groups.prefetch(names)
  return names
end
