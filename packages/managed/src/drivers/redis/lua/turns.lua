-- The indexes that say which groups may start.
--
-- A group that may start is in TURNS. One that time alone will free is in HOLDS, and one that a settle
-- or a control will free is in neither. So a claim never meets the groups that are held. A tighter
-- limit may leave one in TURNS for a while: it is checked when its turn comes. A looser one is
-- brought to the groups a part with each claim, and `queue.review` says where to go on.
--
-- A group with no records stays in EXPIRIES until its pause and its windows have passed.

-- How many groups one call wakes or removes, and how many it reviews.
local GROUPS_AT_ONCE, REVIEWED_AT_ONCE = 500, 100

function turns.firstScore(set)
  return tonumber(read('ZRANGE', set, '0', '0', 'WITHSCORES')[2]) or NEVER
end

-- Gives a group a score in a sorted set, or with none takes it out. Gives whether it has a new one.
local function setScore(set, group, field, time)
  if time == NEVER or time == 0 then time = nil end
  if time == group.scope[field] then return false end
  if time then write('ZADD', set, digits(time), group.name) else write('ZREM', set, group.name) end
  group.scope[field] = time
  return time ~= nil
end

local function indexTimes(group, holdUntil)
  local scope, expiry = group.scope
  if setScore(HOLDS, group, 'holdUntil', holdUntil) then
    queue.hasHolds = true
    wake.noteDue(holdUntil)
  end
  if not groups.hasRecords(group) then
    local limit = limits.of(group)
    scope.pausedUntil, scope.refused = limits.isPaused(scope) and scope.pausedUntil or nil, nil
    expiry = max(scope.pausedUntil or 0, rates.emptyAt(scope, 'rate', limit.rate),
      rates.emptyAt(scope, 'costRate', limit.costRate))
  end
  if setScore(EXPIRIES, group, 'expiresAt', expiry) then queue.nextExpiry = min(queue.nextExpiry, expiry) end
end

-- A member of TURNS is three doubles and a name. Big-endian and not negative, they sort as bytes.
function turns.index()
  local added = {}
  for _, group in ipairs(groups.toIndex) do
    local lane, member, hold, holdUntil = group.lanes[1], false
    if lane then hold, holdUntil = limits.groupHold(group) end
    if lane and not hold then
      member = struct.pack('>ddd', group.workers / groups.shareOf(group), lane.turn, lane.serial) .. group.name
    end
    if member ~= group.member then
      if group.member then write('ZREM', TURNS, group.member) end
      if member then added[#added + 1], mayHaveWork = group, true end
      group.member = member
    end
    if holdUntil or next(group.scope) then indexTimes(group, holdUntil) end
    group.toIndex = false
  end
  groups.toIndex = {}
  for _, group in ipairs(added) do
    local priority = group.lanes[1].priority
    write('ZADD', TURNS, priority == 0 and '0' or -priority, group.member)
  end
end

-- Touches a part of the groups whose time in a sorted set has come. Gives whether more may follow.
local function touchDue(set, field)
  local names = read('ZRANGE', set, '-inf', digits(now), 'BYSCORE', 'LIMIT', 0, GROUPS_AT_ONCE)
  groups.prefetch(names)
  for _, name in ipairs(names) do
    local group = groups.named(name)
    setScore(set, group, field, nil)
    groups.touch(group)
  end
  return #names == GROUPS_AT_ONCE
end

function turns.review()
  local names = groups.namesFrom(queue.review, REVIEWED_AT_ONCE)
  for _, name in ipairs(names) do groups.touch(groups.named(name)) end
  queue.review = #names == REVIEWED_AT_ONCE and '(' .. names[#names] or nil
end

-- Brings the indexes up to the present. Gives true if that needs further calls.
function turns.catchUp()
  if queue.review then turns.review() end
  turns.index()
  local behind = queue.hasHolds and touchDue(HOLDS, 'holdUntil')
  if queue.nextExpiry <= now then
    touchDue(EXPIRIES, 'expiresAt')
    queue.nextExpiry = turns.firstScore(EXPIRIES)
  end
  turns.index()
  return behind or queue.review ~= nil
end

-- When time will next free a group.
function turns.nextHold()
  turns.index()
  local time = queue.hasHolds and turns.firstScore(HOLDS) or NEVER
  queue.hasHolds = time < NEVER or nil
  return time
end
