-- Calls that change no record. Their answers are as inspector.ts and jobs.ts say.

function inspecting.has(digest)
  return min(1, places.keyCount(digest))
end

function inspecting.counts(watching)
  if watching then queue.counted = true end
  local due = places.nextDue()
  return { queue.waiting, queue.delayed, queue.active, queue.blocked, queue.dead, due == NEVER and -1 or max(0, due - now) }
end

-- `owner` is a group or the whole queue.
local function describe(owner, hold, overrides)
  local pausedUntil = limits.isPaused(owner.scope) and owner.scope.pausedUntil or 0
  return {
    owner.waiting, owner.delayed, owner.active, owner.blocked, owner.dead,
    pausedUntil == NEVER and -1 or pausedUntil, hold or '', overrides or '',
  }
end

function inspecting.fleet()
  local hold
  if queue.waiting > 0 then
    turns.catchUp()
    rotation.start(0)
    hold = limits.fleetHold(rotation.peek())
  end
  local lastError = read('HMGET', META, 'last-error')[1] or ''
  return { describe(queue, hold, controls.json.overrides), cjson.encode(controls.json), cjson.encode(queue.totals), lastError, queue.parked }
end

local function describeGroup(group)
  local oldest = NEVER
  for _, lane in ipairs(group.lanes) do oldest = min(oldest, lanes.head(group, lane, 1).readyAt or NEVER) end
  local hold = group.waiting > 0 and limits.groupHold(group, true)
  return { group.name, describe(group, hold, group.scope.json), oldest == NEVER and -1 or oldest }
end

-- The cursor is the name of the group that is next.
function inspecting.groups(only, cursor, limit)
  if only then return { { describeGroup(groups.named(only)) } } end
  local page, lanesRead = {}, 0
  for i, name in ipairs(groups.namesFrom('[' .. (cursor or ''), limit + 1)) do
    if i > limit or lanesRead >= PORTION then return { page, name } end
    local group = groups.named(name)
    if groups.hasRecords(group) or group.scope.overrides or limits.isPaused(group.scope) then
      page[#page + 1], lanesRead = describeGroup(group), lanesRead + #group.lanes
    end
  end
  return { page }
end

-- The cursor is a lease's token, a space, and a place in it.
local function pageActive(group, cursor, limit)
  local fromToken, fromPlace = match(cursor or ' 1', '^(.*) (%d+)$')
  local tokens, found, count = read('ZRANGE', DEADLINES, 0, -1), {}, 0
  table.sort(tokens)
  for _, token in ipairs(tokens) do
    local lease, wanted = token >= (fromToken or '') and leases.load(token), {}
    for _, place in ipairs(lease and leases.unsettled(lease, token == fromToken and tonumber(fromPlace) or 1) or NONE) do
      if not group or leases.partsByPlace(lease)[place].group == group then wanted[#wanted + 1] = place end
    end
    if #wanted > 0 then
      local full = count == limit or count > 0 and replyRoom <= 0
      local held = full and {} or leases.cohortsAt(lease, { unpack(wanted, 1, min(#wanted, limit - count)) })
      local taken = cohorts.fit(held)
      for _, cohort in ipairs(held) do found[#found + 1] = cohort end
      if taken < #wanted then return found, token .. ' ' .. wanted[taken + 1] end
      count = count + taken
    end
  end
  return found
end

-- Those that have ended come newest first.
function inspecting.list(state, group, cursor, limit)
  local found, rest
  if state == 'active' then
    found, rest = pageActive(group, cursor, limit)
  else
    local reverse = state == 'done' or state == 'dead' or state == 'cancelled'
    found, rest = lists.page(lists.prefix(state, group), limit, { cursor = cursor, reverse = reverse, fitted = true })
  end
  return { now, cohorts.describe(found), rest }
end

function inspecting.listDead(group, offset, cursor, limit)
  local terms = { skip = not cursor and digits(offset), cursor = cursor, fitted = true }
  local found, rest = lists.page(lists.prefix('dead', group), limit, terms)
  return { now, cohorts.describe(found), rest }
end

-- Answers with those of these jobs that are stored, and 1 if it stopped before the end.
function inspecting.get(ids, withBodies)
  local found, count = cohorts.load(ids), 0
  for _, cohort in ipairs(found) do count = count + #cohort.ids end
  local stopped = cohorts.fit(found) < count
  return { now, cohorts.describe(found, not withBodies), stopped and 1 or 0 }
end
