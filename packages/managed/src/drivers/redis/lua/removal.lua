-- How records are cleared, pruned, and taken off the dead list.

-- The most records that one call ends or removes.
local AT_ONCE = 500

-- Deletes all that is stored of a cohort that is in no list. A job's spaces go whole, since it must
-- never be seen with half of them. Gives how many records and values that was.
function removal.erase(cohort)
  local ids, count = cohorts.storedIds(cohort.ids), #cohort.ids
  cohorts.deleteEach(RECORDS, ids)
  cohorts.deleteEach(STATES, ids)
  if cohort.detail then cohorts.deleteEach(DETAILS, ids) end
  for _, id in ipairs((cohort.progress or cohort.hasValues or cohort.key) and ids or NONE) do
    if cohort.progress then write('HDEL', DETAILS, cohorts.progressField(id)) end
    if cohort.hasValues then count = count + values.empty('job:' .. id) + values.empty('history:' .. id) end
    if cohort.key and values.get(KEYS_SPACE, cohort.key) == id then values.set(KEYS_SPACE, cohort.key, nil) end
  end
  return count
end

-- Removes a cohort that has ended, and tells of it.
function removal.remove(cohort)
  places.leave(cohort)
  if queue.jobs then ends.tellRemoved(cohort.ids) end
  return removal.erase(cohort)
end

-- A clear goes through these in the order in which a job does, so that none slips past it.
local CLEARED_STATES = { 'blocked', 'delayed', 'waiting' }

-- `from` is where to go on: the index of a state, the last serial that it clears in that state, and a
-- cursor. Answers with how many it cleared, and then the next `from` if there is one.
function removal.clear(group, from, problem)
  local cleared, room, first, last, cursor = 0, AT_ONCE, unpack(from or { 1 })
  for index = first, #CLEARED_STATES do
    last = last or queue.serial
    local prefix = lists.prefix(CLEARED_STATES[index], group)
    local found, rest = lists.page(prefix, room, { cursor = cursor })
    local pushedSince = false
    for _, cohort in ipairs(found) do
      room, pushedSince = room - #cohort.ids, cohort.serial > last
      if not (pushedSince or cohort.resumable) then
        places.withdraw(cohort)
        ends.enter(cohort, 'cancelled', problem)
        cleared = cleared + #cohort.ids
      end
    end
    -- Pushes must not keep it going.
    if rest and pushedSince then rest = lists.pastRank(found[#found]) end
    if rest then return { cleared, { index, last, rest } } end
    last, cursor = nil, nil
  end
  hints.idle = not group or hints.idle or nil
  return { cleared }
end

-- Answers with the time until another may go, or -1.
function removal.prune(keep, maxKept, grace)
  local room = PORTION
  while true do
    local prefix, time, other = lists.earlier('done', 'cancelled')
    if time == NEVER then return -1 end
    local excess = queue.done + queue.cancelled - maxKept
    local lifetime = excess > 0 and min(grace, keep) or keep
    if time + lifetime > now or room <= 0 then return max(0, time + lifetime - now) end
    local most = excess > 0 and min(room, excess) or room
    for _, cohort in ipairs((lists.page(prefix, most, { to = min(now - lifetime, other) }))) do
      if room <= 0 then break end
      places.leave(cohort)
      room = room - removal.erase(cohort)
    end
  end
end

-- Revives or removes a part of the dead records with these ids, or else of those up to the serial
-- `last`. Answers with how many it took, `last`, how many ids it got through, and 1 if more may follow.
function removal.takeDead(reviving, ids, last)
  last = last or queue.serial
  local listed, rest
  if not ids then listed, rest = lists.page(lists.prefix('dead'), AT_ONCE, NONE) end
  local taken, room = 0, AT_ONCE
  for i = 1, #(ids or listed) do
    if room <= 0 then return { taken, last, i - 1, 1 } end
    local cohort = listed and listed[i] or cohorts.one(ids[i])
    if listed and cohort.serial > last then return { taken, last, 0, 0 } end
    if cohort and cohort.state == 'dead' then
      taken, room = taken + 1, room - (reviving and 1 or removal.remove(cohort))
      if reviving then changes.revive(cohort, 'waiting') end
    end
  end
  return { taken, last, #(ids or NONE), rest and 1 or 0 }
end
